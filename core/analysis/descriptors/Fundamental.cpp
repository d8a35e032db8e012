#include "core/analysis/descriptors/Fundamental.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/PeakKernels.h"
#include "core/signal/dsp/Rounding.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::descriptors {
namespace {

constexpr float highestHz = 5000;
constexpr std::size_t framesOfSteadiness = 3;
constexpr float weakestPeriodicity = 0.5F;

struct Period {
    float lag = 0;
    float strength = 0;
};

/// The shortest periods that are nearly as strong as the strongest.
class Candidates {
public:
    explicit Candidates(const Correlation& correlation) {
        const std::span<const float> values = correlation.corrected();
        // Over one period the autocorrelation sums to 0, so no period ends before it first dips.
        const auto dip = static_cast<std::size_t>(
            std::ranges::find_if(values, [](float value) { return value < 0; }) - values.begin());
        const std::span<const float> window = correlation.ofWindow();
        for (const std::size_t lag : correlation.peakLags()) {
            if (lag > dip) {
                const dsp::Vertex top =
                    dsp::vertexOf(values[lag - 1], values[lag], values[lag + 1]);
                add({static_cast<float>(lag) + top.offset, std::min(top.height, 1.0F)},
                    window[lag]);
            }
        }
    }

    std::span<const Period> periods() const { return {periods_.data(), count_}; }
    float strongest() const { return strongest_; }

private:
    static constexpr float nearly = 0.8F;

    void add(Period period, float overlap) {
        if (period.lag < dsp::analysisRateHz / highestHz) {
            return;
        }
        // The window overlaps itself little at long lags, so high values there are discounted.
        const float trusted = period.strength * (0.85F + 0.15F * overlap);
        if (trusted > strongest_) {
            strongest_ = trusted;
            const auto isWeak = [&](const Period& other) -> bool {
                return other.strength < nearly * strongest_;
            };
            count_ = static_cast<std::size_t>(
                std::remove_if(periods_.data(), periods_.data() + count_, isWeak) -
                periods_.data());
        }
        if (period.strength >= nearly * strongest_ && count_ < periods_.size()) {
            periods_[count_++] = period;
        }
    }

    std::array<Period, 16> periods_{};
    std::size_t count_ = 0;
    float strongest_ = 0;
};

/// Scores a fundamental by a harmonic sum: peaks on its harmonics count for it, and peaks between
/// them against it. Higher harmonics count less, or the octave below would score as well.
/// Amplitudes are raised to 3/4; with a lower exponent, the faint subharmonics of a blown or bowed
/// note would cause octave errors.
class HarmonicScorer {
public:
    explicit HarmonicScorer(std::span<const Peak> peaks) {
        std::ranges::transform(peaks, hz_.begin(), &Peak::hz);
        std::ranges::transform(peaks, weights_.begin(), &Peak::amplitude);
        std::array<float, PeakPicker::strongCapacity> roots{};
        dsp::fourthRoots(weights_, 1, 0, roots);
        for (std::size_t peak = 0; peak < roots.size(); ++peak) {
            weights_[peak] = roots[peak] * roots[peak] * roots[peak];
        }
    }

    float scoreOf(float f0Hz) const { return dsp::harmonicAgreement(hz_, weights_, f0Hz); }

private:
    std::array<float, PeakPicker::strongCapacity> hz_{};
    std::array<float, PeakPicker::strongCapacity> weights_{};
};

/// The energy-weighted mean of frequency over harmonic number, for the peaks on harmonics of
/// `f0Hz`. None unless they hold over half of the peaks' energy.
Reading refined(float f0Hz, std::span<const Peak> peaks) {
    float weighted = 0;
    float matched = 0;
    float total = 0;
    for (const Peak& peak : peaks) {
        const float ratio = peak.hz / f0Hz;
        const auto harmonic = static_cast<float>(dsp::nearestWhole(ratio));
        total += peak.energy();
        if (harmonic > 0 && std::abs(ratio - harmonic) < std::min(0.04F * harmonic, 0.2F)) {
            weighted += peak.energy() * peak.hz / harmonic;
            matched += peak.energy();
        }
    }
    return matched > 0.5F * total ? Reading(weighted / matched) : Reading();
}

/// The significance threshold: how high the autocorrelation of noise with the same spectral
/// envelope may peak by chance. Higher for a narrower envelope and for less window overlap.
float chanceStrength(const Spectrum& spectrum, float overlap) {
    constexpr std::size_t block = 8;
    const std::span<const float> powers = spectrum.components().powers();
    const float share = 1 / (3 * spectrum.components().totalPower());
    // The envelope is averaged over three blocks, wider than the spacing of low notes' harmonics.
    const std::array<float, 3> shares{share, share, share};
    std::array<float, 2 + 128> sums{};
    std::array<float, 128> outline{};
    float squares = 0;
    for (std::size_t first = 0; first < powers.size() / 2; first += block * outline.size()) {
        const std::size_t count = std::min(outline.size(), (powers.size() / 2 - first) / block);
        std::copy_n(sums.end() - 2, 2, sums.begin());
        dsp::sumBlocks(powers.subspan(first), block, std::span(sums).subspan(2, count));
        dsp::sumRows(shares, sums, 1, outline);
        squares += dsp::dot(std::span(outline).first(count), outline);
    }
    const float independentValues = 1 / squares;
    return std::tanh(2.2F / std::sqrt(independentValues * overlap));
}

} // namespace

Fundamental FundamentalTracker::find(const Spectrum& spectrum, const Correlation& correlation,
                                     std::span<const Peak> strongPeaks) {
    const Candidates candidates(correlation);
    if (candidates.strongest() < weakestPeriodicity) {
        interrupt();
        return {{}, candidates.strongest()};
    }
    const HarmonicScorer scorer(strongPeaks);
    Period best;
    float bestScore = 0;
    for (const Period& period : candidates.periods()) {
        const float hz = dsp::analysisRateHz / period.lag;
        const bool continues = steadyFrames_ > 0 && std::abs(lastHz_ / hz - 1) < 0.04F;
        const float score =
            scorer.scoreOf(hz) * std::sqrt(period.strength) * (continues ? 1.15F : 1.0F);
        if (score > bestScore) {
            best = period;
            bestScore = score;
        }
    }
    if (bestScore == 0) {
        interrupt();
        return {{}, candidates.strongest()};
    }
    const Reading hz = refined(dsp::analysisRateHz / best.lag, strongPeaks);
    steadyFrames_ =
        std::abs(lastHz_ / *hz - 1) < 0.012F ? std::min(steadyFrames_ + 1, framesOfSteadiness) : 0;
    lastHz_ = hz.valueOr(0);

    // Noise does not hold one pitch for long, so a steady pitch has a lower threshold.
    const float overlap = correlation.ofWindow()[static_cast<std::size_t>(best.lag)];
    const float chance =
        chanceStrength(spectrum, overlap) * (steadyFrames_ == framesOfSteadiness ? 0.85F : 1.0F);
    const bool isBelieved = best.strength >= std::max(weakestPeriodicity, chance);
    return {isBelieved ? hz : Reading(), candidates.strongest()};
}

} // namespace sonomorph::descriptors
