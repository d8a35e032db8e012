#include "core/analysis/duplicates/CoarseAlignment.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {
namespace {

constexpr float mostMisfit = 0.2F;
constexpr float mostDistanceOctaves = 0.06F;
constexpr std::size_t sliceCount = std::tuple_size_v<decltype(BandTrack::waveform)>;

struct WaveformFit {
    double startS = 0;       ///< of the shorter sound in the longer
    float misfit = INFINITY; ///< the squared error, relative to the waveforms' own variation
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
        // A slice that straddles an edge may peak on either side, so two margins are averaged.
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
    // Check each slice too: one replaced take may be too small to show in the total error.
    const float tolerance = 0.25F * dsp::peakOf(ones);
    for (std::size_t index = 1; index + 1 < ones.size(); ++index) {
        const auto [low, high] = std::ranges::minmax(std::span(others).subspan(index - 1, 3));
        if (ones[index] < low - tolerance || ones[index] > high + tolerance) {
            return {};
        }
    }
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

/// The earth mover's distance in octaves, with each band's share of the power at its centroid. It
/// hardly changes when a tone at the edge of a band falls on the other side.
float spectralDistance(const BandRow& one, const BandRow& other) {
    std::vector<std::pair<float, float>> masses;
    for (const auto& [row, sign] : {std::pair(one, 1.0F), std::pair(other, -1.0F)}) {
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            if (const float power = row.powers[band]; power > 0) {
                masses.emplace_back(std::lerp(std::log2(trackEdgesHz[band]),
                                              std::log2(trackEdgesHz[band + 1]),
                                              row.moments[band] / power),
                                    sign * power / dsp::sum(row.powers));
            }
        }
    }
    std::ranges::sort(masses);
    float distance = 0;
    float carried = 0;
    for (std::size_t index = 1; index < masses.size(); ++index) {
        carried += masses[index - 1].second;
        distance += std::abs(carried) * (masses[index].first - masses[index - 1].first);
    }
    return distance;
}

} // namespace

Alignment alignCoarsely(const BandTrack& before, const BandTrack& after) {
    const bool isTrimmed = after.durationS <= before.durationS;
    const BandTrack& longer = isTrimmed ? before : after;
    const BandTrack& shorter = isTrimmed ? after : before;
    const double slackS = longer.durationS - shorter.durationS;
    std::vector<WaveformFit> fits{fitAt(longer, shorter, 0), fitAt(longer, shorter, slackS)};
    const double sliceS = longer.durationS / sliceCount;
    for (int place = 1; (place + 1) * sliceS / 4 < slackS; ++place) {
        fits.push_back(fitAt(longer, shorter, place * sliceS / 4));
        // A trim at one end is likelier, so any other position must fit clearly better.
        fits.back().misfit *= 2;
    }
    const WaveformFit best = std::ranges::min(fits, {}, &WaveformFit::misfit);
    // A sound with gaps has takes, which may be alike, so reject an ambiguous fit.
    const bool hasGaps =
        std::ranges::count_if(longer.waveform, [](int level) { return level < 16; }) > 20;
    if (hasGaps && std::ranges::any_of(fits, [&](const WaveformFit& fit) {
            return std::abs(fit.startS - best.startS) > 4 * sliceS &&
                   fit.misfit < 3 * best.misfit + 0.02F;
        })) {
        return {};
    }
    const TimeSpan kept{best.startS, best.startS + shorter.durationS};
    const BandRow spectrum = sumOfRows(shorter, {0, shorter.durationS});
    const float distance = spectralDistance(sumOfRows(longer, kept), spectrum);
    // A fingerprint blurs partials across band edges, so allow more distance if the waveforms are
    // equal. Not for a pure tone, whose waveform is weak evidence.
    const bool isPure = dsp::peakOf(spectrum.powers) > 0.97F * dsp::sum(spectrum.powers);
    const double blurOctaves = best.misfit < 1e-3F && !isPure ? 0.06 : 0;
    // The spectrum of a coarse track includes what has been trimmed away.
    const double unknownShare = longer.stepMs == 0 ? slackS / longer.durationS : 0;
    if (best.misfit > mostMisfit ||
        distance > mostDistanceOctaves + blurOctaves + 0.6F * unknownShare) {
        return {};
    }
    return {{isTrimmed ? Segment{kept, 0 - best.startS}
                       : Segment{{0, shorter.durationS}, best.startS}}};
}

} // namespace sonomorph::duplicates
