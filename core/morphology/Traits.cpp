#include "core/morphology/Traits.h"

#include "core/descriptors/Attack.h"
#include "core/descriptors/Modulation.h"
#include "core/dsp/Scales.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/Level.h"

namespace sonomorph::morphology {
namespace {

/// How clearly a curve wavers 3 to 14 times a second: its amplitude over `least`, or the share of
/// its quick changes that one sinusoid explains over a half, whichever is less.
float waverOf(std::vector<float> curve, float least) {
    dsp::addScaled(dsp::movingMean(dsp::movingMean(curve, 10), 10), -1, curve);
    const descriptors::Modulation modulation = descriptors::strongestModulation(curve, 3, 14, 0);
    const float cycles = modulation.hz.valueOr(0) * static_cast<float>(curve.size()) /
                         static_cast<float>(descriptors::frameRateHz);
    if (cycles < 3) {
        return 0;
    }
    const float deviation = dsp::deviationOf(curve);
    const float explained =
        *modulation.amplitude * *modulation.amplitude / (2 * deviation * deviation);
    // Over a few cycles, chance alone explains much.
    return std::min(*modulation.amplitude / least, explained / (0.45F + 1.2F / cycles));
}

void measureSpectrum(const descriptors::Tracks& tracks, TimeSpan core, Traits& traits) {
    // Weighted by amplitude, between the energy, which hears only the attack, and plain time.
    const std::vector<float> weights =
        descriptors::frameCurve(tracks, core, [](const descriptors::FrameTrace& frame) {
            return std::sqrt(frame.energy) + 1e-20F;
        });
    const float total = dsp::sum(weights);
    const auto meanOver = [&](auto read) -> float {
        return dsp::dot(descriptors::frameCurve(tracks, core, read), weights) / total;
    };
    traits.brightnessOctaves = meanOver(&descriptors::FrameTrace::heardCentreOctaves);
    traits.tonalness = meanOver(&descriptors::FrameTrace::tonalness);
    traits.pitchMidi =
        dsp::hzToMidi(1000) + 12 * meanOver(&descriptors::FrameTrace::powerCentreOctaves);

    const std::vector<float> f0sHz =
        descriptors::frameCurve(tracks, core, &descriptors::FrameTrace::f0Hz);
    std::vector<float> notes;
    std::vector<float> noteWeights;
    for (std::size_t frame = 0; frame < f0sHz.size(); ++frame) {
        if (f0sHz[frame] > 0) {
            notes.push_back(dsp::hzToMidi(f0sHz[frame]));
            noteWeights.push_back(weights[frame] / total);
        }
    }
    traits.pitchedShare = dsp::sum(noteWeights);
    if (traits.pitchedShare > 0.4F) {
        traits.pitchMidi = dsp::weightedQuantile(notes, noteWeights, 0.5F);
        for (std::size_t index = 0; index < notes.size(); ++index) {
            const bool isHeld = std::abs(notes[index] - traits.pitchMidi) < 0.7F;
            traits.heldShare += isHeld ? noteWeights[index] : 0.0F;
        }
    }
}

float balanceOf(const descriptors::Tracks& tracks, TimeSpan span) {
    const float left = dsp::sum(descriptors::curveOf(tracks.stereo, descriptors::frameRateHz, span,
                                                     &descriptors::StereoEnergy::left));
    const float right = dsp::sum(descriptors::curveOf(tracks.stereo, descriptors::frameRateHz, span,
                                                      &descriptors::StereoEnergy::right));
    return left + right > 0 ? (right - left) / (right + left) : 0.0F;
}

void measureSpace(const descriptors::Tracks& tracks, TimeSpan core, Traits& traits) {
    traits.balance = balanceOf(tracks, core);
    // A faint tail is mostly the room, which lies in the middle wherever the source was.
    const TimeSpan body = coreOf(tracks, core, 20);
    const double thirdS = body.lengthS() / 3;
    if (thirdS > 2 / descriptors::frameRateHz) {
        traits.travel = balanceOf(tracks, {body.endS - thirdS, body.endS}) -
                        balanceOf(tracks, {body.startS, body.startS + thirdS});
    }
}

/// `distance` is from the nearest border, in units of what a listener would hesitate over.
Verdict verdictOf(Profile profile, std::string_view name, float distance) {
    return {classNamed(profile, name), 1 / (1 + std::exp(-std::abs(distance)))};
}

/// Puts a value in one of three classes, which are named from low to high.
void divide(Shape& shape, Profile profile, const std::array<std::string_view, 3>& names,
            float value, float lowBorder, float highBorder, float doubt) {
    const std::size_t index = (value >= lowBorder ? 1U : 0U) + (value > highBorder ? 1U : 0U);
    const float distance = std::min(std::abs(value - lowBorder), std::abs(value - highBorder));
    shape.verdicts[profile] = verdictOf(profile, names[index], distance / doubt);
}

Verdict textureOf(const Traits& traits) {
    // Vibrato moves partials through resonances and so makes a tremolo too; not the other way.
    if (traits.vibrato > 1 && (traits.vibrato > 1.3F || traits.vibrato > traits.tremolo)) {
        return verdictOf(Profile::Texture, "vibrato", (traits.vibrato - 1) / 0.2F);
    }
    const float waver = std::max(traits.vibrato, traits.tremolo);
    return verdictOf(Profile::Texture, waver > 1 ? "tremolo" : "plain", (waver - 1) / 0.2F);
}

} // namespace

Traits measureTraits(const descriptors::Tracks& tracks, TimeSpan span, TimeSpan core) {
    Traits traits;
    const std::optional<descriptors::Attack> attack =
        descriptors::findAttack(descriptors::curveOf(tracks.power, descriptors::powerRateHz, span));
    traits.attackS = static_cast<float>(attack ? attack->lengthS() : 1 / descriptors::powerRateHz);
    traits.heardS = static_cast<float>(core.lengthS());
    measureSpectrum(tracks, core, traits);
    traits.vibrato = waverOf(descriptors::sustainedPitch(tracks, core), 10);
    traits.tremolo = waverOf(descriptors::sustainedLevel(tracks, core), 0.1F);
    measureSpace(tracks, core, traits);
    return traits;
}

void judgeTraits(const Traits& traits, Shape& shape) {
    divide(shape, Profile::Attack, {"sharp", "medium", "long"}, std::log2(traits.attackS),
           std::log2(0.02F), std::log2(0.15F), 0.4F);
    divide(shape, Profile::Spectrum, {"dark", "medium", "strident"}, traits.brightnessOctaves,
           std::log2(0.55F), std::log2(2.2F), 0.25F);
    divide(shape, Profile::Tonality, {"noisy", "mixed", "tonal"}, traits.tonalness, 0.25F, 0.7F,
           0.07F);
    divide(shape, Profile::Duration, {"short", "medium", "long"}, std::log2(traits.heardS),
           std::log2(0.5F), std::log2(3.0F), 0.15F);
    divide(shape, Profile::Pitch, {"low", "medium", "high"}, traits.pitchMidi, dsp::hzToMidi(200),
           dsp::hzToMidi(1000), 2.5F);
    // A third is a difference of 3 dB between the sides.
    divide(shape, Profile::Position, {"left", "centre", "right"}, traits.balance, -1 / 3.0F,
           1 / 3.0F, 0.08F);
    divide(shape, Profile::Movement, {"leftward", "still", "rightward"}, traits.travel, -0.5F, 0.5F,
           0.12F);
    shape.verdicts[Profile::Texture] = textureOf(traits);
    shape.attackS = traits.attackS;
    if (traits.heldShare > std::max(0.35F, 0.6F * traits.pitchedShare)) {
        shape.noteMidi = traits.pitchMidi;
    }
}

} // namespace sonomorph::morphology
