#include "core/similarity/Signing.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/ProfileModels.h"
#include "core/similarity/Layout.h"
#include "core/similarity/TimbreFeatures.h"

#include <bit>
#include <utility>

namespace sonomorph {
namespace {

// The run of rhythm begins with the four values of `beatOf`.
static_assert(runOf(Aspect::Timbre).size == timbreDimensions &&
              runOf(Aspect::Dynamics).size == contourPoints + dynamicsDimensions &&
              runOf(Aspect::Rhythm).size == 4 + rhythmDimensions);

float chanceOf(std::span<const float> probabilities, Profile profile, std::string_view name) {
    return probabilities[classNamed(profile, name)];
}

/// Loudness, halving every 10 dB. A hit is drawn with the silence after it, as one would draw it;
/// stretched to its own length it would look like any long decay.
Contour levelOf(const Tracks& tracks, TimeSpan core, float impulsiveness) {
    std::vector<float> powers = fineCurve(tracks, core);
    const double afterS = impulsiveness * std::max(0.9 - core.lengthS(), 0.0);
    powers.resize(powers.size() + static_cast<std::size_t>(afterS * fineRateHz));
    std::vector<float> loudness = sliceMeans(powers, contourPoints);
    logarithms(loudness, 1 / std::max(peakOf(loudness), 1e-30F), 1e-9F, loudness);
    exponentials(loudness, 0.3F, loudness);
    return levelContour(loudness);
}

/// The contour, flattened as far as the model takes its moves for chance, and the moving classes.
Features melodyOf(const Melody& melody, std::span<const float> chances) {
    const Contour contour = pitchContour(contourOf(melody));
    Features coordinates(contour.size());
    addScaled(contour, 1 - 0.85F * chanceOf(chances, Profile::Melodic, "stable"), coordinates);
    for (const std::string_view name : {"up", "down", "up-down", "down-up"}) {
        coordinates.push_back(110 * chanceOf(chances, Profile::Melodic, name));
    }
    return coordinates;
}

/// How likely a grain and a repetition are, and the rate of each as far as it is likely.
Features beatOf(const Iteration& iteration, std::span<const float> chances) {
    const float grain = chanceOf(chances, Profile::Iteration, "grain");
    const float repetition = chanceOf(chances, Profile::Iteration, "repetition");
    return {110 * grain, 110 * repetition, 70 * grain * (logSeconds(grainPeriodS(iteration)) + 4),
            60 * repetition * (logSeconds(repetitionPeriodS(iteration)) + 1)};
}

/// A Walsh-Hadamard transform. It keeps all angles, and shares the first axes' large variance among
/// all, so that they can be scaled up further before they are rounded to a byte.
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

Portrait portraitOf(const Tracks& tracks, const Morphology& morphology) {
    const Traits& traits = morphology.traits;
    Portrait portrait{timbreFeatures(tracks, morphology), morphology.features[Profile::Dynamic],
                      morphology.features[Profile::Iteration]};
    const PerProfile<std::vector<float>>& chances = morphology.chances;
    portrait.dynamics.push_back(logSeconds(traits.attackS));
    portrait.level = levelOf(tracks, morphology.core,
                             chanceOf(chances[Profile::Dynamic], Profile::Dynamic, "impulsive"));
    portrait.melody = melodyOf(morphology.melody, chances[Profile::Melodic]);
    portrait.beat = beatOf(morphology.iteration, chances[Profile::Iteration]);
    portrait.pitch = {2.5F * (traits.pitchMidi - 72), 40 * traits.pitchedShare,
                      6 * traits.brightnessOctaves};
    portrait.length = 20 * static_cast<float>(std::log2(morphology.core.lengthS() + 0.02));
    return portrait;
}

Signature signatureOf(const Portrait& portrait, const Metric& metric) {
    Features coordinates;
    const auto add = [&](std::span<const float> values, float scale) {
        for (const float value : values) {
            coordinates.push_back(value * scale);
        }
    };
    // Timbres are compared by direction alone; by distance, ordinary sounds would be near to all.
    const std::vector<float> timbre = spreadEvenly(metric.timbre(portrait.timbre));
    add(timbre, 280 / std::sqrt(dot(timbre, timbre) + 1e-12F));
    add(portrait.level, 1);
    add(metric.dynamics(portrait.dynamics), 100);
    add(portrait.melody, 1);
    add(portrait.beat, 1);
    add(metric.rhythm(portrait.rhythm), 60);
    add(portrait.pitch, 1);
    coordinates.push_back(portrait.length);

    assert(coordinates.size() == signatureSize);
    Signature signature{};
    std::ranges::transform(coordinates, signature.begin(), [](float value) {
        return static_cast<std::int8_t>(std::lround(std::fmin(std::fmax(value, -127.0F), 127.0F)));
    });
    return signature;
}

Signature silentSignature() {
    Signature signature{};
    signature.fill(-127);
    return signature;
}

} // namespace sonomorph
