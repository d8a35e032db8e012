#include "core/analysis/similarity/SignatureFeatures.h"

#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/TimbreFeatures.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <bit>
#include <utility>

namespace sonomorph::similarity {
namespace {

// The run of rhythm begins with the four values of `beatOf`.
static_assert(runOf(Aspect::Timbre).size == timbreDimensions &&
              runOf(Aspect::Dynamics).size == contourPoints + dynamicsDimensions &&
              runOf(Aspect::Rhythm).size == 4 + rhythmDimensions);

// Each scale brings its values to about a byte's range, and sets their weight within an aspect.
constexpr float timbreLength = 280;   ///< of the whole vector
constexpr float dynamicsScale = 100;  ///< for a mapped vector of mean square length 1
constexpr float rhythmScale = 60;     ///< likewise
constexpr float chanceScale = 110;    ///< for a probability of 1
constexpr float grainRateScale = 70;  ///< per octave of rate
constexpr float repeatRateScale = 60; ///< per octave of rate
constexpr float semitoneScale = 2.5F;
constexpr float pitchedScale = 40;   ///< for a sound that has a fundamental throughout
constexpr float brightnessScale = 6; ///< per octave
constexpr float lengthScale = 20;    ///< per doubling
constexpr float largestCoordinate = 127;

// The values that become a coordinate of 0.
constexpr float middleGrainLog2S = -4;
constexpr float middleRepeatLog2S = -1;
constexpr float middleMidi = 72;

/// Differences of length below this hardly count.
constexpr double shortestLengthS = 0.02;

float chanceOf(std::span<const float> probabilities, morphology::Profile profile,
               std::string_view name) {
    return probabilities[morphology::classNamed(profile, name)];
}

/// The pitch contour, flattened by the probability of "stable", then each movement's probability.
morphology::Features melodyOf(const morphology::Melody& melody, std::span<const float> chances) {
    morphology::Features coordinates =
        pitchContour(morphology::contourOf(melody), contourPoints,
                     chanceOf(chances, morphology::Profile::Melodic, "stable"));
    for (const std::string_view name : {"up", "down", "up-down", "down-up"}) {
        coordinates.push_back(chanceScale * chanceOf(chances, morphology::Profile::Melodic, name));
    }
    return coordinates;
}

/// The probabilities of a grain and a repetition, and each one's rate weighted by its probability.
morphology::Features beatOf(const morphology::Iteration& iteration,
                            std::span<const float> chances) {
    const float grain = chanceOf(chances, morphology::Profile::Iteration, "grain");
    const float repetition = chanceOf(chances, morphology::Profile::Iteration, "repetition");
    return {
        chanceScale * grain, chanceScale * repetition,
        grainRateScale * grain *
            (morphology::logSeconds(morphology::grainPeriodS(iteration)) - middleGrainLog2S),
        repeatRateScale * repetition *
            (morphology::logSeconds(morphology::repetitionPeriodS(iteration)) - middleRepeatLog2S)};
}

/// A Walsh-Hadamard transform. It preserves angles and spreads the first axes' large variance over
/// all axes, so that the vector can be scaled up further before it is rounded to bytes.
std::vector<float> spreadEvenly(std::vector<float> values) {
    static_assert(std::has_single_bit(timbreDimensions));
    for (std::size_t half = 1; half < values.size(); half *= 2) {
        for (std::size_t at = 0; at < values.size(); ++at) {
            if ((at & half) == 0) {
                const float other =
                    std::exchange(values[at + half], values[at] - values[at + half]);
                values[at] += other;
            }
        }
    }
    return values;
}

} // namespace

SignatureFeatures signatureFeaturesOf(const descriptors::Tracks& tracks,
                                      const morphology::Morphology& morphology) {
    const morphology::Traits& traits = morphology.traits;
    SignatureFeatures measured{timbreFeatures(tracks, morphology),
                               morphology.features[morphology::Profile::Dynamic],
                               morphology.features[morphology::Profile::Iteration]};
    const morphology::PerProfile<std::vector<float>>& chances = morphology.chances;
    measured.dynamics.push_back(morphology::logSeconds(traits.attackS));
    measured.level = drawnLevel(
        descriptors::fineCurve(tracks, morphology.body.span), morphology.body.span.lengthS(),
        chanceOf(chances[morphology::Profile::Dynamic], morphology::Profile::Dynamic, "impulsive"),
        contourPoints);
    measured.melody =
        melodyOf(morphology.melody, morphology::inOpenWorld(morphology::Profile::Melodic,
                                                            chances[morphology::Profile::Melodic]));
    measured.beat = beatOf(morphology.iteration, chances[morphology::Profile::Iteration]);
    measured.pitch = {semitoneScale * (traits.pitchMidi - middleMidi),
                      pitchedScale * traits.pitchedShare,
                      brightnessScale * traits.brightnessOctaves};
    measured.length =
        lengthScale * static_cast<float>(std::log2(morphology.core.lengthS() + shortestLengthS));
    return measured;
}

Signature signatureOf(const SignatureFeatures& measured, const Metric& metric) {
    morphology::Features coordinates;
    const auto add = [&](std::span<const float> values, float scale) {
        for (const float value : values) {
            coordinates.push_back(value * scale);
        }
    };
    add(spreadEvenly(metric.timbre(measured.timbre)), 1);
    add(measured.level, 1);
    add(metric.dynamics(measured.dynamics), dynamicsScale);
    add(measured.melody, 1);
    add(measured.beat, 1);
    add(metric.rhythm(measured.rhythm), rhythmScale);
    add(measured.pitch, 1);
    coordinates.push_back(measured.length);

    assert(coordinates.size() == signatureSize);
    Coordinates all{};
    std::ranges::copy(coordinates, all.begin());
    return signatureAt(all);
}

Signature signatureAt(Coordinates coordinates) {
    // Normalise, to compare timbres by angle. Otherwise average sounds would be near everything.
    const std::span<float> timbre = std::span(coordinates).first(timbreDimensions);
    dsp::scaleAndFloor(timbre, timbreLength / std::sqrt(dsp::dot(timbre, timbre) + 1e-12F), 0,
                       -INFINITY, timbre);
    Signature signature{};
    std::ranges::transform(coordinates, signature.begin(), [](float value) {
        return static_cast<std::int8_t>(
            std::lround(std::fmin(std::fmax(value, -largestCoordinate), largestCoordinate)));
    });
    return signature;
}

Signature silentSignature() {
    Signature signature{};
    signature.fill(static_cast<std::int8_t>(-largestCoordinate));
    return signature;
}

} // namespace sonomorph::similarity
