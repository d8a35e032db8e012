#include "core/similarity/TimbreFeatures.h"

#include "core/dsp/Fourier.h"
#include "core/dsp/Scales.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/Level.h"

namespace sonomorph {
namespace {

/// Takes statistics of frame curves, in which a frame counts by its loudness, and less and less
/// from 30 to 45 dB below the loudest.
class FrameStatistics {
public:
    FrameStatistics(const Tracks& tracks, TimeSpan core)
        : tracks_(tracks), span_{core.startS, core.endS + 1 / frameRateHz},
          levelsDb_(relativeDb(curve(&FrameTrace::energy), -60)), weights_(levelsDb_.size()),
          stepWeights_(levelsDb_.size()) {
        for (std::size_t frame = 0; frame < weights_.size(); ++frame) {
            const float db = levelsDb_[frame];
            weights_[frame] = std::clamp((db + 45) / 15, 1e-6F, 1.0F) * dbToPower(0.25F * db);
            stepWeights_[frame] = frame > 0 ? std::min(weights_[frame], weights_[frame - 1]) : 0.0F;
        }
        scaleAndFloor(weights_, 1 / sum(weights_), 0, 0, weights_);
        scaleAndFloor(stepWeights_, 1 / (sum(stepWeights_) + 1e-9F), 0, 0, stepWeights_);
    }

    template <class Read>
    std::vector<float> curve(Read read) const {
        return frameCurve(tracks_, span_, read);
    }

    /// The mean, the deviation, the mean step from frame to frame, and the tie to the level.
    void add(Features& features, std::span<const float> values) const {
        const float mean = dot(values, weights_);
        const float meanDb = dot(levelsDb_, weights_);
        float steps = 0;
        float withLevel = 0;
        for (std::size_t frame = 0; frame < values.size(); ++frame) {
            steps += frame > 0 ? stepWeights_[frame] * std::abs(values[frame] - values[frame - 1])
                               : 0.0F;
            withLevel += weights_[frame] * (values[frame] - mean) * (levelsDb_[frame] - meanDb);
        }
        append(features, {mean, std::sqrt(centralSums(values, weights_, mean)[0]), steps,
                          withLevel / std::sqrt(centralSums(levelsDb_, weights_, meanDb)[0] + 4)});
    }

private:
    const Tracks& tracks_;
    TimeSpan span_;
    std::vector<float> levelsDb_;
    std::vector<float> weights_;
    std::vector<float> stepWeights_;
};

void addSpectra(Features& features, const FrameStatistics& statistics) {
    for (std::size_t order = 1; order <= mfccCount; ++order) {
        statistics.add(
            features, statistics.curve([=](const FrameTrace& frame) { return frame.mfcc[order]; }));
    }
    for (std::size_t index = 0; index < colourCount; ++index) {
        statistics.add(features, statistics.curve([=](const FrameTrace& frame) -> float {
            return frame.colour[index];
        }));
    }
    std::vector<std::vector<float>> bands;
    float total = 1e-30F;
    for (std::size_t band = 0; band < melBandCount / 2; ++band) {
        bands.push_back(statistics.curve(
            [=](const FrameTrace& frame) -> float { return frame.melEnergies[band]; }));
        total += meanOf(bands.back());
    }
    for (std::vector<float>& band : bands) {
        const float share = meanOf(band) / total;
        logarithms(band, 1 / total, 1e-6F, band);
        statistics.add(features, band);
        features.push_back(std::log(share + 1e-6F));
    }
}

/// How rough and how spiky each band's envelope is, and how the bands move together.
void addTexture(Features& features, const BandEnvelopes& envelopes) {
    std::vector<float> below;
    for (const std::vector<float>& envelope : envelopes) {
        const float mean = meanOf(envelope);
        const auto count = static_cast<float>(envelope.size());
        const std::vector<float> ones(envelope.size(), 1 / count);
        const auto [second, third, fourth] = centralSums(envelope, ones, mean);
        std::vector<float> ripple = envelope;
        addScaled(movingMean(envelope, 12), -1, ripple);
        const auto [rippleSecond, rippleThird, rippleFourth] = centralSums(ripple, ones, 0);
        const float deviation = std::sqrt(second) + 1e-3F;
        const float roughness = std::sqrt(rippleSecond) + 1e-3F;
        scaleAndFloor(ripple, 1 / roughness, 0, -INFINITY, ripple);

        // Sharp rises and slow falls, or the reverse.
        std::vector<float> steps(envelope.size());
        std::transform(envelope.begin() + std::min<std::ptrdiff_t>(3, std::ssize(envelope)),
                       envelope.end(), envelope.begin(), steps.begin(), std::minus<>());
        const auto [stepSecond, stepThird, stepFourth] = centralSums(steps, ones, 0);
        append(features,
               {std::log(deviation / mean), std::asinh(third / std::pow(deviation, 3.0F)),
                std::log(roughness / mean), std::asinh(rippleThird / std::pow(roughness, 3.0F)),
                std::log1p(rippleFourth / std::pow(roughness, 4.0F)),
                std::asinh(stepThird / std::pow(stepSecond + 1e-6F, 1.5F))});
        if (!below.empty()) {
            features.push_back(dot(ripple, below) / count);
        }
        below = std::move(ripple);
    }
}

/// The strength of the envelopes' ripple in each octave from 1 to 225 Hz, against their mean.
void addModulation(Features& features, const BandEnvelopes& envelopes) {
    constexpr std::size_t size = 512;
    for (const std::size_t band : {0U, 2U, 4U, 6U}) {
        std::vector<float> curve = envelopes[band];
        if (band > 0) {
            addScaled(envelopes[band + 1], 1, curve);
        }
        const float mean = meanOf(curve);
        scaleAndFloor(curve, 1 / mean, -1, -1, curve);
        const std::vector<float> amplitudes = amplitudeSpectrum(curve, size);
        const float binsPerValue = static_cast<float>(std::min(curve.size(), size)) / size;
        for (std::size_t first = 1; first < size / 2; first *= 2) {
            const std::span<const float> octave(&amplitudes[first], first);
            features.push_back(std::log(dot(octave, octave) * binsPerValue + 1e-6F));
        }
    }
}

} // namespace

Features timbreFeatures(const Tracks& tracks, const Morphology& morphology) {
    const Traits& traits = morphology.traits;
    const BandEnvelopes envelopes = compressedEnvelopes(tracks, morphology.core);
    Features timbre;
    addSpectra(timbre, FrameStatistics(tracks, morphology.core));
    addTexture(timbre, envelopes);
    addModulation(timbre, envelopes);
    append(timbre, {logSeconds(traits.attackS), traits.vibrato, traits.tremolo,
                    morphology.melody.partials.likeness, morphology.melody.partials.stillness,
                    morphology.melody.resonances.stillness});
    return timbre;
}

} // namespace sonomorph
