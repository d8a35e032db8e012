#include "core/signal/audio/MonoReader.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::audio {
namespace {

constexpr std::size_t blockFrames = 4096;

/// Later than any file ends, and small enough to count in frames at any rate.
constexpr double endOfTimeS = 1e9;

} // namespace

MonoReader::MonoReader(AudioSource& source, std::optional<TimeSpan> region,
                       BlockObserver onOriginal)
    : source_(source), onOriginal_(std::move(onOriginal)),
      block_(blockFrames * static_cast<std::size_t>(source.format().channels)),
      downmixer_(source.layout()), divider_(source.format().sampleRateHz, blockFrames),
      resampler_(source.format().sampleRateHz, dsp::analysisRateHz, 1) {
    if (region) {
        const auto frameAt = [&](double timeS) -> std::int64_t {
            return std::llround(std::clamp(timeS, 0.0, endOfTimeS) * source.format().sampleRateHz);
        };
        const std::int64_t first = frameAt(region->startS);
        source.seek(first);
        framesLeft_ = static_cast<std::size_t>(std::max(frameAt(region->endS), first) - first);
    }
}

std::span<const float> MonoReader::next() {
    while (!isFinished_) {
        const std::span<const float> block = readBlock();
        if (block.empty()) {
            isFinished_ = true;
            return resampler_.finish();
        }
        if (onOriginal_) {
            onOriginal_(block);
        }
        const std::span<const float> samples =
            resampler_.push(divider_.push(downmixer_.mix(block)));
        if (!samples.empty()) {
            return samples;
        }
    }
    return {};
}

std::vector<float> MonoReader::rest() {
    std::vector<float> samples;
    for (std::span<const float> block = next(); !block.empty(); block = next()) {
        samples.insert(samples.end(), block.begin(), block.end());
    }
    return samples;
}

std::span<const float> MonoReader::readBlock() {
    const auto channels = static_cast<std::size_t>(source_.format().channels);
    const std::size_t wanted = std::min(blockFrames, framesLeft_);
    std::size_t frames = 0;
    while (frames < wanted) {
        const std::size_t read = source_.read(
            std::span<float>(block_).subspan(frames * channels, (wanted - frames) * channels));
        if (read == 0) {
            framesLeft_ = frames;
            break;
        }
        frames += read;
    }
    framesLeft_ -= frames;
    return {block_.data(), frames * channels};
}

} // namespace sonomorph::audio
