#include "core/signal/audio/Excerpts.h"

#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace sonomorph::audio {
namespace {

constexpr std::size_t headSamples = 60 * dsp::analysisRateHz;
constexpr std::size_t longestKeptS = 15 * 60;

/// A part up to this long is decoded in one go, which is cheaper than seeking to each stretch.
constexpr double longestLoadedPartS = 10;
/// A part's ends are rounded outwards to this grid, so that its core and its loudest stretch
/// usually share one cache entry.
constexpr double loadedGridS = 0.25;
constexpr std::size_t mostRecentParts = 8;

std::ptrdiff_t sampleAt(double timeS) {
    return std::llround(timeS * dsp::analysisRateHz);
}

/// How many samples to keep packed: 0 if the sound is known to be too long to be kept.
std::size_t tailRoomFor(const AudioSource& source, double originS) {
    const double lengthS =
        static_cast<double>(source.expectedFrames()) / source.format().sampleRateHz;
    return lengthS - originS > longestKeptS ? 0 : longestKeptS * dsp::analysisRateHz - headSamples;
}

/// Copies what there is from `first` on, and returns how much that was.
std::size_t copyFrom(std::span<const float> samples, std::size_t first, std::span<float> out) {
    first = std::min(first, samples.size());
    const std::size_t count = std::min(out.size(), samples.size() - first);
    std::copy_n(samples.data() + first, count, out.data());
    return count;
}

} // namespace

Excerpts::Excerpts(AudioSource& source, double originS, float gain)
    : source_(&source), originS_(originS), gain_(gain),
      mostTailSamples_(tailRoomFor(source, originS)) {}

void Excerpts::keep(std::span<const float> samples) {
    if (!isAllKept_) {
        return;
    }
    // Reserves 8 s at first, so that most sounds never cause a reallocation.
    head_.reserve(head_.size() + samples.size() > head_.capacity() && !head_.empty()
                      ? headSamples
                      : 8 * dsp::analysisRateHz);
    const std::size_t count = std::min(samples.size(), headSamples - head_.size());
    head_.insert(head_.end(), samples.data(), samples.data() + count);
    isAllKept_ = tail_.size() + samples.size() - count <= mostTailSamples_;
    if (isAllKept_) {
        tail_.append(samples.subspan(count));
    } else {
        tail_ = {};
    }
}

void Excerpts::advance(double byS) {
    *this = Excerpts(*source_, originS_ + byS, gain_);
    isAllKept_ = false;
}

void Excerpts::read(TimeSpan part, double centreS, std::span<float> out) const {
    for (const Substitute& other : std::views::reverse(substitutes_)) {
        if (centreS >= other.span.startS && centreS < other.span.endS) {
            centreS += other.shiftS;
            part = {std::min(part.startS, other.span.startS + other.shiftS),
                    std::max(part.endS, other.span.endS + other.shiftS)};
        }
    }
    const std::ptrdiff_t outFirst = sampleAt(centreS) - std::ssize(out) / 2;
    const std::ptrdiff_t first = std::max({outFirst, sampleAt(part.startS), std::ptrdiff_t{0}});
    const std::ptrdiff_t end = std::min(outFirst + std::ssize(out), sampleAt(part.endS));
    float* filled = out.data();
    if (first < end) {
        filled = std::fill_n(filled, first - outFirst, 0.0F);
        const std::span<float> inside(filled, static_cast<std::size_t>(end - first));
        filled += isAllKept_ || end <= std::ssize(head_)
                      ? readKept(static_cast<std::size_t>(first), inside)
                      : readAgain(part, static_cast<std::size_t>(first), inside);
    }
    std::fill(filled, out.data() + out.size(), 0.0F);
}

std::size_t Excerpts::readKept(std::size_t first, std::span<float> out) const {
    const std::size_t early = copyFrom(head_, first, out);
    const std::size_t later = std::min(first - std::min(first, head_.size()), tail_.size());
    const std::size_t late = std::min(out.size() - early, tail_.size() - later);
    tail_.read(later, out.subspan(early, late));
    return early + late;
}

std::size_t Excerpts::readAgain(TimeSpan part, std::size_t first, std::span<float> out) const {
    const auto decode = [&](TimeSpan span) {
        std::vector<float> samples =
            MonoReader(*source_, TimeSpan{originS_ + span.startS, originS_ + span.endS}).rest();
        dsp::scaleAndFloor(samples, gain_, 0, -INFINITY, samples);
        return samples;
    };
    const std::scoped_lock lock(recent_->lock);
    if (part.lengthS() > longestLoadedPartS) {
        return copyFrom(decode({static_cast<double>(first) / dsp::analysisRateHz,
                                static_cast<double>(first + out.size()) / dsp::analysisRateHz}),
                        0, out);
    }
    const TimeSpan wanted{std::max(std::floor(part.startS / loadedGridS), 0.0) * loadedGridS,
                          std::ceil(part.endS / loadedGridS) * loadedGridS};
    std::deque<Decoded>& stretches = recent_->stretches;
    auto found = std::ranges::find(stretches, wanted, &Decoded::span);
    if (found == stretches.end()) {
        stretches.resize(std::min(stretches.size(), mostRecentParts - 1));
        found = stretches.insert(stretches.begin(), {wanted, decode(wanted)});
    }
    return copyFrom(found->samples, first - static_cast<std::size_t>(sampleAt(wanted.startS)), out);
}

} // namespace sonomorph::audio
