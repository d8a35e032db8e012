#pragma once

#include "core/signal/audio/AudioSource.h"

#include <algorithm>
#include <functional>
#include <vector>

namespace sonomorph::audio {

/// Reads the frames from `begin` up to `end`, forwards or backwards, with little memory whatever
/// their number.
template <class Sample>
class SpanReader {
public:
    SpanReader(AudioSource& source, std::int64_t begin, std::int64_t end, bool reversed = false)
        : source_(source), channels_(static_cast<std::size_t>(source.format().channels)),
          reversed_(reversed), begin_(begin), end_(end) {
        if (!reversed_) {
            source_.seek(begin_);
        }
    }

    /// The next interleaved frames, valid until the next call; empty at the end.
    std::span<Sample> next() {
        if (!reversed_) {
            const std::span<Sample> block =
                readFully(std::clamp<std::int64_t>(framesLeft(), 0, forwardBlockFrames));
            begin_ += static_cast<std::int64_t>(block.size() / channels_);
            return block;
        }
        // If the file has become shorter, the first blocks are empty and are skipped.
        while (framesLeft() > 0) {
            const std::int64_t frames = std::min(framesLeft(), backwardBlockFrames);
            end_ -= frames;
            source_.seek(end_);
            const std::span<Sample> block = readFully(frames);
            std::ranges::reverse(block);
            for (std::size_t at = 0; at < block.size(); at += channels_) {
                std::ranges::reverse(block.subspan(at, channels_));
            }
            if (!block.empty()) {
                return block;
            }
        }
        return {};
    }

    std::int64_t framesLeft() const { return end_ - begin_; }

private:
    static constexpr std::int64_t forwardBlockFrames = 2048;
    // Every backward block costs a seek, which is slow in compressed files.
    static constexpr std::int64_t backwardBlockFrames = 32768;

    std::span<Sample> readFully(std::int64_t frames) {
        block_.resize(static_cast<std::size_t>(frames) * channels_);
        std::size_t filled = 0;
        while (filled < block_.size()) {
            const std::size_t read = readFrom(source_, std::span(block_).subspan(filled));
            if (read == 0) {
                break;
            }
            filled += read * channels_;
        }
        return std::span(block_).first(filled);
    }

    AudioSource& source_;
    std::size_t channels_;
    bool reversed_;
    std::int64_t begin_;
    std::int64_t end_;
    std::vector<Sample> block_;
};

/// How many of the frames from `begin` up to `end` the source has. It reads them all.
inline std::int64_t countFrames(AudioSource& source, std::int64_t begin = 0,
                                std::int64_t end = INT64_MAX,
                                const std::function<void()>& onBlock = {}) {
    SpanReader<float> reader(source, begin, end);
    while (!reader.next().empty()) {
        if (onBlock) {
            onBlock();
        }
    }
    return end - begin - reader.framesLeft();
}

} // namespace sonomorph::audio
