#include "core/duplicates/CoarseAlignment.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {
namespace {

constexpr std::size_t sliceCount = std::tuple_size_v<decltype(BandTrack::waveform)>;

struct WaveformFit {
    double startS = 0;       ///< of the shorter sound in the longer
    float misfit = INFINITY; ///< the error over the waveforms' own variation
};

/// Pools the shorter sound's slices into those of the longer, and compares them at the best gain.
WaveformFit fitAt(const BandTrack& longer, const BandTrack& shorter, double startS) {
    const double sliceS = longer.durationS / sliceCount;
    const double ratio = longer.durationS / shorter.durationS;
    std::vector<float> ones;
    std::vector<float> others;
    for (auto slice = static_cast<std::size_t>(std::ceil(startS / sliceS)); slice < sliceCount;
         ++slice) {
        const double from = (static_cast<double>(slice) - startS / sliceS) * ratio;
        if (from + ratio > sliceCount + 0.25) {
            break;
        }
        // A slice that straddles an edge may have its peak on either side, so it gives a range.
        const auto peakWithin = [&](double margin) -> float {
            const auto first = static_cast<std::size_t>(std::max(from + margin, 0.0));
            const auto end = static_cast<std::size_t>(std::ceil(from + ratio - margin));
            const std::size_t held = std::min(first, sliceCount - 1);
            return std::ranges::max(
                std::span(shorter.waveform)
                    .subspan(held, std::clamp(end, held + 1, sliceCount) - held));
        };
        ones.push_back(std::sqrt(static_cast<float>(longer.waveform[slice])));
        others.push_back(std::sqrt((peakWithin(0.2) + peakWithin(0.5)) / 2));
    }
    constexpr std::size_t fewestSlices = 12;
    if (ones.size() < fewestSlices || dsp::peakOf(ones) < 3 || dsp::peakOf(others) < 3) {
        return {};
    }
    const float gain = std::sqrt(dsp::dot(ones, ones) / dsp::dot(others, others));
    dsp::scaleAndFloor(others, gain, 0, 0, others);
    const auto variationOf = [](std::span<const float> values) {
        return dsp::squaredDistance(values.subspan(1), values);
    };
    const float allowance = 4e-4F * dsp::dot(ones, ones);
    return {startS, dsp::squaredDistance(ones, others) /
                        (variationOf(ones) + variationOf(others) + allowance)};
}

BandRow sumOfRows(const BandTrack& track, TimeSpan span) {
    BandRow sum;
    for (std::size_t index = 0; index < track.rows.size(); ++index) {
        const double atS = static_cast<double>(index) * track.stepMs / 1000;
        if (track.stepMs == 0 || (atS > span.startS - 0.1 && atS < span.endS + 0.1)) {
            sum.add(track.rows[index], 1);
        }
    }
    return sum;
}

/// The mean distance between the bands' centroids in octaves, and between their amplitudes.
float spectralDistance(const BandRow& one, const BandRow& other) {
    float distance = 0;
    for (std::size_t band = 0; band < trackBandCount; ++band) {
        const float first = one.powers[band] / (dsp::sum(one.powers) + 1e-30F);
        const float second = other.powers[band] / (dsp::sum(other.powers) + 1e-30F);
        distance += std::abs(std::sqrt(first) - std::sqrt(second)) / 4;
        if (first > 0 && second > 0) {
            distance += (first + second) / 2 *
                        std::log2(trackEdgesHz[band + 1] / trackEdgesHz[band]) *
                        std::abs(one.moments[band] / one.powers[band] -
                                 other.moments[band] / other.powers[band]);
        }
    }
    return distance;
}

} // namespace

Alignment alignCoarsely(const BandTrack& before, const BandTrack& after) {
    const bool isTrimmed = after.durationS <= before.durationS;
    const BandTrack& longer = isTrimmed ? before : after;
    const BandTrack& shorter = isTrimmed ? after : before;
    const double slackS = longer.durationS - shorter.durationS;
    WaveformFit best = std::ranges::min({fitAt(longer, shorter, 0), fitAt(longer, shorter, slackS)},
                                        {}, &WaveformFit::misfit);
    // A trim at one end alone is likelier, so another place must fit clearly better.
    float toBeat = 0.7F * best.misfit;
    const double strideS = longer.durationS / sliceCount / 4;
    for (int place = 1; (place + 1) * strideS < slackS; ++place) {
        if (const WaveformFit fit = fitAt(longer, shorter, place * strideS); fit.misfit < toBeat) {
            best = fit;
            toBeat = fit.misfit;
        }
    }
    const TimeSpan kept{best.startS, best.startS + shorter.durationS};
    const float distance =
        spectralDistance(sumOfRows(longer, kept), sumOfRows(shorter, {0, shorter.durationS}));
    // The spectrum of a coarse track includes what has been trimmed away.
    const double unknownShare = longer.stepMs == 0 ? slackS / longer.durationS : 0;
    if (best.misfit > 0.25 || distance > 0.04 + 0.2 * unknownShare) {
        return {};
    }
    return {{isTrimmed ? Segment{kept, 0 - best.startS}
                       : Segment{{0, shorter.durationS}, best.startS}}};
}

} // namespace sonomorph::duplicates
