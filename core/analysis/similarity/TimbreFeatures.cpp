#include "core/analysis/similarity/TimbreFeatures.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/SpectrumKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::similarity {
namespace {

/// Takes statistics of frame curves. Frames are weighted by loudness, and faded out between 30 and
/// 45 dB below the loudest.
class FrameStatistics {
public:
    FrameStatistics(const descriptors::Tracks& tracks, TimeSpan core)
        : tracks_(tracks), span_{core.startS, core.endS + 1 / descriptors::frameRateHz},
          levelsDb_(morphology::relativeDb(curve(&descriptors::FrameTrace::energy), -60)),
          weights_(levelsDb_.size()), stepWeights_(levelsDb_.size()) {
        for (std::size_t frame = 0; frame < weights_.size(); ++frame) {
            const float db = levelsDb_[frame];
            weights_[frame] = std::clamp((db + 45) / 15, 1e-6F, 1.0F) * dsp::dbToPower(0.25F * db);
            stepWeights_[frame] = frame > 0 ? std::min(weights_[frame], weights_[frame - 1]) : 0.0F;
        }
        dsp::scaleAndFloor(weights_, 1 / dsp::sum(weights_), 0, 0, weights_);
        dsp::scaleAndFloor(stepWeights_, 1 / (dsp::sum(stepWeights_) + 1e-9F), 0, 0, stepWeights_);
        const float meanDb = dsp::dot(levelsDb_, weights_);
        const float scale = 1 / std::sqrt(dsp::centralSums(levelsDb_, weights_, meanDb)[0] + 4);
        levelWeights_.resize(weights_.size());
        dsp::scaleAndFloor(levelsDb_, scale, -meanDb * scale, -INFINITY, levelWeights_);
        dsp::multiply(levelWeights_, weights_, levelWeights_);
    }

    template <class Read>
    std::vector<float> curve(Read read) const {
        return descriptors::frameCurve(tracks_, span_, read);
    }

    template <class Member>
    auto curves(Member member) const {
        return descriptors::frameCurves(tracks_, span_, member);
    }

    /// Appends the mean, the deviation, the mean step per frame, and the covariance with the level.
    void add(morphology::Features& features, std::span<const float> values) {
        const float mean = dsp::dot(values, weights_);
        offsets_.resize(values.size());
        dsp::scaleAndFloor(values, 1, -mean, -INFINITY, offsets_);
        morphology::append(features, {mean, std::sqrt(dsp::centralSums(values, weights_, mean)[0]),
                                      dsp::weightedDistance(values.subspan(1), values,
                                                            std::span(stepWeights_).subspan(1)),
                                      dsp::dot(offsets_, levelWeights_)});
    }

private:
    const descriptors::Tracks& tracks_;
    TimeSpan span_;
    std::vector<float> levelsDb_;
    std::vector<float> weights_;
    std::vector<float> stepWeights_;
    std::vector<float> levelWeights_; ///< weight times the level's z-score
    std::vector<float> offsets_;
};

void addSpectra(morphology::Features& features, FrameStatistics statistics) {
    // The first coefficient is the level.
    for (const auto orders = statistics.curves(&descriptors::FrameTrace::mfcc);
         const std::vector<float>& curve : std::span(orders).subspan(1)) {
        statistics.add(features, curve);
    }
    for (const std::vector<float>& curve : statistics.curves(&descriptors::FrameTrace::colour)) {
        statistics.add(features, curve);
    }
    auto bands = statistics.curves(&descriptors::FrameTrace::melEnergies);
    float total = 1e-30F;
    for (const std::vector<float>& band : bands) {
        total += dsp::meanOf(band);
    }
    for (std::vector<float>& band : bands) {
        const float share = dsp::meanOf(band) / total;
        dsp::logarithms(band, 1 / total, 1e-6F, band);
        statistics.add(features, band);
        features.push_back(std::log(share + 1e-6F));
    }
}

/// How rough and how spiky each band's envelope is, and how the bands move together.
void addTexture(morphology::Features& features, const morphology::BandEnvelopes& envelopes) {
    std::vector<float> below;
    for (const std::vector<float>& envelope : envelopes) {
        const float mean = dsp::meanOf(envelope);
        const auto count = static_cast<float>(envelope.size());
        const std::vector<float> ones(envelope.size(), 1 / count);
        const auto [second, third, fourth] = dsp::centralSums(envelope, ones, mean);
        std::vector<float> ripple = envelope;
        dsp::addScaled(dsp::movingMean(envelope, 12), -1, ripple);
        const auto [rippleSecond, rippleThird, rippleFourth] = dsp::centralSums(ripple, ones, 0);
        const float deviation = std::sqrt(second) + 1e-3F;
        const float roughness = std::sqrt(rippleSecond) + 1e-3F;
        dsp::scaleAndFloor(ripple, 1 / roughness, 0, -INFINITY, ripple);

        // Sharp rises and slow falls, or the reverse.
        std::vector<float> steps(envelope.size());
        std::transform(envelope.begin() + std::min<std::ptrdiff_t>(3, std::ssize(envelope)),
                       envelope.end(), envelope.begin(), steps.begin(), std::minus<>());
        const auto [stepSecond, stepThird, stepFourth] = dsp::centralSums(steps, ones, 0);
        morphology::append(features, {std::log(deviation / mean),
                                      std::asinh(third / std::pow(deviation, 3.0F)),
                                      std::log(roughness / mean),
                                      std::asinh(rippleThird / std::pow(roughness, 3.0F)),
                                      std::log1p(rippleFourth / std::pow(roughness, 4.0F)),
                                      std::asinh(stepThird / std::pow(stepSecond + 1e-6F, 1.5F))});
        if (!below.empty()) {
            features.push_back(dsp::dot(ripple, below) / count);
        }
        below = std::move(ripple);
    }
}

/// The strength of the envelopes' ripple in each octave from 1 to 225 Hz, against their mean.
void addModulation(morphology::Features& features, const morphology::BandEnvelopes& envelopes) {
    constexpr std::size_t size = 512;
    for (const std::size_t band : {0U, 2U, 4U, 6U}) {
        std::vector<float> curve = envelopes[band];
        if (band > 0) {
            dsp::addScaled(envelopes[band + 1], 1, curve);
        }
        const float mean = dsp::meanOf(curve);
        dsp::scaleAndFloor(curve, 1 / mean, -1, -1, curve);
        const std::vector<float> amplitudes = dsp::amplitudeSpectrum(curve, size);
        const float binsPerValue = static_cast<float>(std::min(curve.size(), size)) / size;
        for (std::size_t first = 1; first < size / 2; first *= 2) {
            const std::span<const float> octave(&amplitudes[first], first);
            features.push_back(std::log(dsp::dot(octave, octave) * binsPerValue + 1e-6F));
        }
    }
}

} // namespace

morphology::Features timbreFeatures(const descriptors::Tracks& tracks,
                                    const morphology::Morphology& morphology) {
    const morphology::Traits& traits = morphology.traits;
    const morphology::BandEnvelopes envelopes =
        morphology::compressedEnvelopes(tracks, morphology.core);
    morphology::Features timbre;
    addSpectra(timbre, FrameStatistics(tracks, morphology.core));
    addTexture(timbre, envelopes);
    addModulation(timbre, envelopes);
    morphology::append(timbre,
                       {morphology::logSeconds(traits.attackS), traits.vibrato, traits.tremolo,
                        morphology.melody.partials.likeness, morphology.melody.partials.stillness,
                        morphology.melody.resonances.stillness});
    return timbre;
}

} // namespace sonomorph::similarity
