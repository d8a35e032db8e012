#include "core/analysis/morphology/Groove.h"

#include "core/analysis/morphology/BandCurves.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr double longestGrooveS = 12;
constexpr std::size_t longestGrooveLag = 200; ///< in frames: 4 s

/// The half-wave rectified rise of each band's loudness over two frames (spectral flux).
BandCurves risesOf(BandCurves bands) {
    float peak = 1e-30F;
    for (const std::vector<float>& band : bands) {
        peak = std::max(peak, dsp::peakOf(band));
    }
    for (std::vector<float>& band : bands) {
        dsp::fourthRoots(band, 1 / peak, 1e-5F, band);
        for (std::size_t frame = band.size(); frame-- > 0;) {
            band[frame] = std::max(band[frame] - (frame < 2 ? 0 : band[frame - 2]), 0.0F);
        }
    }
    return bands;
}

/// The sum of some curves, less its mean, with a norm of 1.
std::vector<float> normalisedSum(std::span<const std::vector<float>> curves) {
    std::vector<float> total(curves.front().size());
    for (const std::vector<float>& curve : curves) {
        dsp::addScaled(curve, 1, total);
    }
    // The first onset is a rise from silence, which would outweigh the others.
    std::fill_n(total.begin(), std::min<std::size_t>(total.size(), 3), dsp::meanOf(total));
    dsp::scaleAndFloor(total, 1, -dsp::meanOf(total), -INFINITY, total);
    dsp::scaleAndFloor(total, 1 / std::sqrt(dsp::dot(total, total) + 1e-9F), 0, -INFINITY, total);
    return total;
}

/// The autocorrelation's best peak in three ranges of lags, and the best comb of four multiples.
void addTempo(Features& features, std::span<const float> flux) {
    std::array<float, longestGrooveLag + 1> correlations{};
    for (std::size_t lag = 0; lag < std::min(correlations.size(), flux.size()); ++lag) {
        correlations[lag] = dsp::dot(flux.subspan(lag), flux);
    }
    const std::span<const float> all = correlations;
    append(features, {std::ranges::max(all.subspan(5, 12)), std::ranges::max(all.subspan(17, 33)),
                      std::ranges::max(all.subspan(50))});
    float comb = 0;
    for (std::size_t bar = 32; bar <= longestGrooveLag; ++bar) {
        const double beat = static_cast<double>(bar) / 4;
        comb =
            std::max(comb, dsp::interpolate(all, beat) + dsp::interpolate(all, 2 * beat) +
                               dsp::interpolate(all, 3 * beat) + dsp::interpolate(all, 4 * beat));
    }
    features.push_back(comb);
}

/// The onsets' rate, how far each one's spectrum is from the one before, and from its nearest.
void addStrokes(Features& features, const BandCurves& rises, std::span<const float> flux) {
    constexpr std::size_t mostStrokes = 48;
    const std::vector<float> around = dsp::movingMaximum(flux, 3);
    const float least = 0.25F * std::ranges::max(flux);
    std::vector<BandValues> strokes;
    float count = 0;
    for (std::size_t frame = 0; frame < flux.size(); ++frame) {
        if (flux[frame] > least && flux[frame] == around[frame] && ++count <= mostStrokes) {
            BandValues& stroke = strokes.emplace_back();
            std::ranges::transform(rises, stroke.begin(),
                                   [frame](const std::vector<float>& band) { return band[frame]; });
            dsp::scaleAndFloor(stroke, 1 / std::sqrt(dsp::dot(stroke, stroke) + 1e-12F), 0, 0,
                               stroke);
        }
    }
    float change = 0;
    float novelty = 0;
    for (std::size_t later = 1; later < strokes.size(); ++later) {
        float nearest = dsp::squaredDistance(strokes[later], strokes[later - 1]);
        change += std::sqrt(nearest);
        for (std::size_t other = 0; other < strokes.size(); ++other) {
            if (other != later) {
                nearest = std::min(nearest, dsp::squaredDistance(strokes[later], strokes[other]));
            }
        }
        novelty += std::sqrt(nearest);
    }
    const auto pairs = static_cast<float>(std::max<std::size_t>(strokes.size(), 2) - 1);
    append(features,
           {saturated(count, 12), std::sqrt(count / static_cast<float>(flux.size())),
            change / pairs, novelty / pairs, std::log((change + 0.2F) / (novelty + 0.2F))});
}

} // namespace

void addGroove(Features& features, const descriptors::Tracks& tracks, TimeSpan span) {
    span.endS = std::min(span.endS, span.startS + longestGrooveS);
    const BandCurves rises = risesOf(bandEnergies(tracks, span));
    const std::span<const std::vector<float>> bands = rises;
    const std::vector<float> flux = normalisedSum(bands);
    const std::vector<float> lows = normalisedSum(bands.first(1));
    const std::vector<float> highs = normalisedSum(bands.last(bands.size() / 3));
    addTempo(features, flux);
    addTempo(features, lows);
    addTempo(features, highs);
    features.push_back(dsp::dot(lows, highs));
    addStrokes(features, rises, flux);
}

} // namespace sonomorph::morphology
