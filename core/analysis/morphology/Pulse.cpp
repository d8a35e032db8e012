#include "core/analysis/morphology/Pulse.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr double fastestGrainS = 0.023;
constexpr double slowestGrainS = 0.125;
constexpr double slowestRepetitionS = 3;

/// How the envelopes are searched for one range of periods.
struct Search {
    std::size_t stride;     ///< fine steps for each value
    std::size_t smoothing;  ///< reach, in values
    std::size_t trendReach; ///< in values
    double shortestS;
    double longestS;
};

struct Correlogram {
    std::vector<float> all; ///< 1 at lag 0
    std::array<std::vector<float>, descriptors::fineBandCount> bands;
    std::array<float, descriptors::fineBandCount> means{};
    float depth = 0;
    std::vector<float> summedRipple; ///< as a share of the summed envelopes' mean
};

/// The detrended envelope. Dividing partly by the trend lets the quiet end of a fade count.
std::vector<float> rippleOf(std::span<const float> envelope, const Search& search) {
    const std::vector<float> values =
        search.stride == 1
            ? dsp::movingMean(envelope, search.smoothing)
            : dsp::movingMean(
                  dsp::sliceMeans(envelope, (envelope.size() + search.stride - 1) / search.stride),
                  search.smoothing);
    std::vector<float> ripple =
        dsp::movingMean(dsp::movingMean(values, search.trendReach), search.trendReach / 2);
    const float mean = dsp::meanOf(values);
    for (std::size_t place = 0; place < values.size(); ++place) {
        ripple[place] = (values[place] - ripple[place]) * 2 * mean / (mean + ripple[place]);
    }
    return ripple;
}

Correlogram correlate(const BandEnvelopes& envelopes, const Search& search, std::size_t lags) {
    Correlogram correlogram{std::vector<float>(lags)};
    float power = 0;
    float level = 0;
    std::size_t length = 0;
    for (std::size_t band = 0; band < descriptors::fineBandCount; ++band) {
        const std::vector<float> ripple = rippleOf(envelopes[band], search);
        length = ripple.size();
        correlogram.summedRipple.resize(length);
        dsp::addScaled(ripple, 1, correlogram.summedRipple);
        const float mean = correlogram.means[band] = dsp::meanOf(envelopes[band]);
        level += mean;
        correlogram.bands[band] = dsp::laggedProducts(ripple, lags);
        dsp::addScaled(correlogram.bands[band], 1, correlogram.all);
        power += mean * mean;
    }
    dsp::scaleAndFloor(correlogram.summedRipple, 1 / level, 0, -INFINITY, correlogram.summedRipple);
    const float atZero = std::max(correlogram.all[0], 1e-12F);
    correlogram.depth = std::sqrt(atZero / static_cast<float>(length) / power);
    for (std::size_t lag = 0; lag < lags; ++lag) {
        // Corrects only half of the bias from reduced overlap; all of it would favour long lags.
        const float overlap = 1 - static_cast<float>(lag) / static_cast<float>(length);
        correlogram.all[lag] /= atZero * std::sqrt(std::max(overlap, 0.25F));
    }
    return correlogram;
}

struct LagPeak {
    float lag = 0;
    float height = 0;
    float prominence = 0;

    float strength() const { return std::min(height + 0.1F, prominence) + 0.5F * height; }
};

/// A peak's prominence is its height above the lowest value since two fifths of its lag.
std::vector<LagPeak> peaksOf(std::span<const float> values) {
    std::vector<LagPeak> peaks;
    for (std::size_t lag = 2; lag + 1 < values.size(); ++lag) {
        if (values[lag] > values[lag - 1] && values[lag] >= values[lag + 1]) {
            const dsp::Vertex top = dsp::vertexOf(values[lag - 1], values[lag], values[lag + 1]);
            const float lowest = std::ranges::min(values.subspan(lag * 2 / 5, lag - lag * 2 / 5));
            peaks.push_back(
                {static_cast<float>(lag) + top.offset, top.height, top.height - lowest});
        }
    }
    return peaks;
}

/// The strongest peak from `least` to `most`; all zeros if there is none.
LagPeak strongestBetween(std::span<const LagPeak> peaks, double least, double most) {
    LagPeak best;
    for (const LagPeak& peak : peaks) {
        if (peak.lag >= least && peak.lag <= most && peak.strength() > best.strength()) {
            best = peak;
        }
    }
    return best;
}

/// The shortest submultiple of the best lag that is nearly as strong, against octave errors.
LagPeak choosePeak(std::span<const LagPeak> peaks, double least, double most) {
    const LagPeak best = strongestBetween(peaks, least, most);
    for (int parts = std::min(static_cast<int>(best.lag / least * 1.05), 12); parts > 1; --parts) {
        const double lag = best.lag / static_cast<double>(parts);
        const LagPeak fraction = strongestBetween(peaks, std::max(0.92 * lag, least), 1.08 * lag);
        if (fraction.strength() > 0.65F * best.strength()) {
            return fraction;
        }
    }
    return best;
}

/// The least-squares period through the peak and its clear multiples.
float refinedLag(std::span<const LagPeak> peaks, const LagPeak& first) {
    float products = first.lag * first.strength();
    float squares = first.strength();
    for (const float multiple : {2.0F, 3.0F, 4.0F}) {
        const float lag = products / squares;
        const LagPeak peak =
            strongestBetween(peaks, (multiple - 0.12F) * lag, (multiple + 0.12F) * lag);
        if (peak.strength() > 0.4F * first.strength()) {
            products += peak.strength() * multiple * peak.lag;
            squares += peak.strength() * multiple * multiple;
        }
    }
    return products / squares;
}

float breadthAt(const Correlogram& correlogram, float lag) {
    float agreeing = 0;
    float total = 1e-12F;
    for (const std::vector<float>& products : correlogram.bands) {
        const float weight = std::sqrt(std::max(products[0], 1e-12F));
        agreeing += weight *
                    std::clamp(3 * dsp::interpolate(products, lag) / (weight * weight), 0.0F, 1.0F);
        total += weight;
    }
    return agreeing / total;
}

float throbAt(std::span<const float> ripple, float lag) {
    const std::span<const float> later = ripple.subspan(static_cast<std::size_t>(std::lround(lag)));
    return std::sqrt(std::max(dsp::dot(later, ripple), 0.0F) / static_cast<float>(later.size()));
}

float bandThrobAt(const Correlogram& correlogram, float lag) {
    constexpr float audibleShare = 0.25F; // of the whole's envelope: 24 dB down
    const float overlap = static_cast<float>(correlogram.summedRipple.size()) - lag;
    float deepest = 0;
    for (std::size_t band = 0; band < correlogram.bands.size(); ++band) {
        const float ripple =
            std::sqrt(std::max(dsp::interpolate(correlogram.bands[band], lag), 0.0F) / overlap);
        deepest = std::max(deepest, ripple / std::max(correlogram.means[band],
                                                      audibleShare * correlogram.means[0]));
    }
    return deepest;
}

Pulse findPulse(const BandEnvelopes& envelopes, const Search& search) {
    const double rateHz = descriptors::fineRateHz / static_cast<double>(search.stride);
    const double length =
        static_cast<double>(envelopes[0].size()) / descriptors::fineRateHz * rateHz;
    // Four elements span three periods and a little.
    const double most = std::min(search.longestS * rateHz, length / 2.9);
    const double least = search.shortestS * rateHz;
    const auto lags = static_cast<std::size_t>(std::min(3.3 * most, 0.8 * length)) + 2;
    const Correlogram correlogram = correlate(envelopes, search, lags);
    const std::vector<LagPeak> peaks = peaksOf(correlogram.all);

    Pulse pulse;
    pulse.depth = correlogram.depth;
    pulse.shorter = strongestBetween(peaks, 0, least).height;
    const LagPeak peak = choosePeak(peaks, least, most);
    if (peak.lag > 0) {
        const float lag = refinedLag(peaks, peak);
        pulse.periodS = static_cast<float>(lag * static_cast<double>(envelopes[0].size()) /
                                           std::ceil(length - 1e-6) / descriptors::fineRateHz);
        pulse.height = peak.height;
        pulse.prominence = peak.prominence;
        pulse.echo = strongestBetween(peaks, 1.85 * lag, 2.15 * lag).height;
        pulse.throb = throbAt(correlogram.summedRipple, peak.lag);
        pulse.bandThrob = bandThrobAt(correlogram, peak.lag);
        pulse.breadth = breadthAt(correlogram, peak.lag);
    }
    return pulse;
}

} // namespace

std::vector<float> loudnessDb(const BandEnvelopes& envelopes, std::size_t reach) {
    std::vector<float> total(envelopes[0].size());
    for (const std::vector<float>& envelope : envelopes) {
        dsp::addScaled(envelope, 1, total);
    }
    dsp::multiply(total, total, total);
    dsp::multiply(total, total, total);
    return relativeDb(dsp::movingMean(dsp::movingMean(total, reach), reach), faintestLoudnessDb);
}

BandEnvelopes compressedEnvelopes(const descriptors::Tracks& tracks, TimeSpan core) {
    const double excessS = std::max(core.lengthS() - longestEnvelopesS, 0.0);
    core = {core.startS + excessS / 2, core.endS - excessS / 2};
    BandEnvelopes envelopes;
    float peak = 0;
    for (std::size_t band = 0; band < descriptors::fineBandCount; ++band) {
        // The lowest bands are smoothed more, or the cycles of a bass note would pass for a pulse.
        envelopes[band] =
            dsp::movingMean(descriptors::fineCurve(tracks, core, band), band <= 1 ? 2 : 1);
        peak = band == 0 ? std::max(dsp::peakOf(envelopes[0]), 1e-30F) : peak;
        dsp::fourthRoots(envelopes[band], 1 / peak, 3e-5F, envelopes[band]);
    }
    return envelopes;
}

Pulse findGrain(const BandEnvelopes& envelopes) {
    return findPulse(envelopes, {1, 1, 30, fastestGrainS, slowestGrainS * 1.04});
}

Pulse findRepetition(const BandEnvelopes& envelopes) {
    constexpr std::size_t stride = 4;
    const std::size_t trendReach =
        std::clamp<std::size_t>(envelopes[0].size() / stride / 7, 8, 150);
    return findPulse(envelopes, {stride, 2, trendReach, slowestGrainS * 0.96, slowestRepetitionS});
}

} // namespace sonomorph::morphology
