#include "core/audio/Excerpts.h"

#include "core/audio/MonoReader.h"
#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace sonomorph::audio {
namespace {

constexpr std::size_t headSamples = 60 * dsp::analysisRateHz;

/// A part up to this long is decoded in one go, which is cheaper than seeking to each stretch.
constexpr double longestLoadedPartS = 10;

std::ptrdiff_t sampleAt(double timeS) {
    return std::lround(timeS * dsp::analysisRateHz);
}

} // namespace

void Excerpts::keep(std::span<const float> samples) {
    isHeadAll_ = isHeadAll_ && head_.size() + samples.size() <= headSamples;
    if (isHeadAll_) {
        // Most sounds are short, and are then never moved.
        head_.reserve(8 * dsp::analysisRateHz);
        head_.insert(head_.end(), samples.begin(), samples.end());
    }
}

void Excerpts::advance(double byS) {
    *this = Excerpts(*source_, originS_ + byS, gain_);
    isHeadAll_ = false;
}

void Excerpts::read(TimeSpan part, double centreS, std::span<float> out) {
    for (const Substitute& other : std::views::reverse(substitutes_)) {
        if (centreS >= other.span.startS && centreS < other.span.endS) {
            centreS += other.shiftS;
            part = {std::min(part.startS, other.span.startS + other.shiftS),
                    std::max(part.endS, other.span.endS + other.shiftS)};
        }
    }
    const std::ptrdiff_t outFirst = sampleAt(centreS) - std::ssize(out) / 2;
    const std::ptrdiff_t first = std::max({outFirst, sampleAt(part.startS), 0L});
    const std::ptrdiff_t end = std::min(outFirst + std::ssize(out), sampleAt(part.endS));
    const auto copyFrom = [&](const std::vector<float>& samples, std::ptrdiff_t samplesFirst) {
        const std::ptrdiff_t count = std::min(end, samplesFirst + std::ssize(samples)) - first;
        auto copied = out.begin();
        if (count > 0) {
            copied = std::copy_n(samples.begin() + (first - samplesFirst), count,
                                 std::fill_n(out.begin(), first - outFirst, 0.0F));
        }
        std::fill(copied, out.end(), 0.0F);
    };
    if (isHeadAll_ || end <= std::ssize(head_)) {
        copyFrom(head_, 0);
        return;
    }
    const TimeSpan stretch{static_cast<double>(first) / dsp::analysisRateHz,
                           static_cast<double>(end) / dsp::analysisRateHz};
    const TimeSpan wanted = part.lengthS() <= longestLoadedPartS ? part : stretch;
    if (!loaded_ || wanted.startS < loaded_->startS || wanted.endS > loaded_->endS) {
        loaded_ = wanted;
        loadedSamples_ =
            MonoReader(*source_, TimeSpan{originS_ + wanted.startS, originS_ + wanted.endS}).rest();
        dsp::scaleAndFloor(loadedSamples_, gain_, 0, -INFINITY, loadedSamples_);
    }
    copyFrom(loadedSamples_, sampleAt(loaded_->startS));
}

} // namespace sonomorph::audio
