#include "ui/audio/Passage.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr std::int64_t forwardBlockFrames = 2048;
// Every backward block costs a seek, which is slow in compressed files.
constexpr std::int64_t backwardBlockFrames = 32768;

void reverseFrames(std::span<float> interleaved, std::size_t channels) {
    std::ranges::reverse(interleaved);
    for (std::size_t at = 0; at < interleaved.size(); at += channels) {
        std::ranges::reverse(interleaved.subspan(at, channels));
    }
}

} // namespace

double Passage::speed() const {
    return std::exp2(semitones / 12);
}

bool Passage::isOriginal() const {
    return !reversed && semitones == 0 && span.startS <= 0 && span.endS >= fileDurationS;
}

PassageReader::PassageReader(audio::AudioSource& source, TimeSpan span, bool reversed)
    : source_(source), channels_(static_cast<std::size_t>(source.format().channels)),
      reversed_(reversed), begin_(std::llround(span.startS * source.format().sampleRateHz)),
      end_(std::llround(span.endS * source.format().sampleRateHz)) {
    if (!reversed_) {
        source_.seek(begin_);
    }
}

std::span<float> PassageReader::next() {
    if (!reversed_) {
        const std::span<float> block =
            readFully(std::clamp<std::int64_t>(framesLeft(), 0, forwardBlockFrames));
        begin_ += static_cast<std::int64_t>(block.size() / channels_);
        return block;
    }
    // A file that has become shorter gives nothing at first.
    while (framesLeft() > 0) {
        const std::int64_t frames = std::min(framesLeft(), backwardBlockFrames);
        end_ -= frames;
        source_.seek(end_);
        const std::span<float> block = readFully(frames);
        if (!block.empty()) {
            reverseFrames(block, channels_);
            return block;
        }
    }
    return {};
}

std::span<float> PassageReader::readFully(std::int64_t frames) {
    block_.resize(static_cast<std::size_t>(frames) * channels_);
    std::size_t filled = 0;
    while (filled < block_.size()) {
        const std::size_t read = source_.read(std::span(block_).subspan(filled));
        if (read == 0) {
            break;
        }
        filled += read * channels_;
    }
    return std::span(block_).first(filled);
}

TimeSpan withLead(TimeSpan event, double fileDurationS) {
    constexpr double leadS = 0.03;
    // None after it: the next take may start there.
    return {std::max(event.startS - leadS, 0.0), std::min(event.endS, fileDurationS)};
}

} // namespace sonomorph::ui
