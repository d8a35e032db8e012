#include "core/analysis/morphology/Traits.h"

#include "core/analysis/descriptors/Modulation.h"
#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Onset.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

/// How clearly a curve oscillates at 3 to 14 Hz: its amplitude over `least`, or its regularity over
/// the chance level, whichever is less. Regularity compares only neighbouring cycles, as a player's
/// rate drifts.
float waverOf(std::vector<float> curve, float least) {
    constexpr double slowestHz = 3;
    constexpr double fastestHz = 14;
    constexpr float fewestCycles = 3;
    dsp::addScaled(dsp::movingMean(dsp::movingMean(curve, 8), 8), -1, curve);
    const float hz = descriptors::strongestModulation(curve, slowestHz, fastestHz, 0).hz.valueOr(0);
    const auto cycles =
        static_cast<float>(hz * static_cast<double>(curve.size()) / descriptors::frameRateHz);
    if (cycles < fewestCycles) {
        return 0;
    }
    const double period = descriptors::frameRateHz / hz;
    std::vector<float> sizes(curve.size());
    std::ranges::transform(curve, sizes.begin(), [](float value) { return std::abs(value); });
    // A sinusoid's median magnitude is 0.7 of its amplitude. The median ignores leaps and hits.
    const float amplitude = dsp::quantile(sizes, 0.5F) / 0.7F;
    for (float& value : curve) {
        value = std::clamp(value, -2 * amplitude, 2 * amplitude);
    }
    const std::vector<float> products =
        dsp::laggedProducts(curve, static_cast<std::size_t>(period) + 2);
    const float regularity =
        (dsp::interpolate(products, period) - dsp::interpolate(products, period / 2)) /
        (2 * products[0] + 1e-12F) / (1 - 0.75F / cycles);
    const float chance = 0.3F + 1.4F / cycles;
    return std::clamp(regularity / chance, 0.0F, amplitude / least);
}

/// The best of the whole and of three halves, as a note or a call seldom wavers from start to end.
float vibratoOf(const std::vector<float>& cents) {
    constexpr float leastCents = 10;
    float vibrato = waverOf(cents, leastCents);
    const std::ptrdiff_t quarter = std::ssize(cents) / 4;
    for (std::ptrdiff_t first = 0; first < 3 * quarter; first += quarter) {
        vibrato =
            std::max(vibrato, waverOf({cents.begin() + first, cents.begin() + first + 2 * quarter},
                                      leastCents));
    }
    return vibrato;
}

/// A level that is nearly silent for much of the time is a train of events, not a tremolo.
float tremoloOf(const std::vector<float>& departures) {
    constexpr float leastDeparture = 0.13F;
    constexpr float nearlyGone = -0.75F;
    return departures.empty() || dsp::quantile(departures, 0.3F) < nearlyGone
               ? 0.0F
               : waverOf(departures, leastDeparture);
}

void measureSpectrum(const descriptors::Tracks& tracks, TimeSpan core, Traits& traits) {
    // Weights by amplitude: energy would count only the attack, and equal weights too much tail.
    const std::vector<float> weights =
        descriptors::frameCurve(tracks, core, [](const descriptors::FrameTrace& frame) {
            return std::sqrt(frame.energy) + 1e-20F;
        });
    const float total = dsp::sum(weights);
    const auto meanOver = [&](auto read) -> float {
        return dsp::dot(descriptors::frameCurve(tracks, core, read), weights) / total;
    };
    traits.brightnessOctaves = meanOver(&descriptors::FrameTrace::heardCentreOctaves);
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
    // Pitched frames reveal a tone that glides too fast for its partials to stand out.
    traits.tonalness = meanOver([](const descriptors::FrameTrace& frame) {
        return frame.f0Hz > 0 ? frame.tonalness : 0.0F;
    });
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
        const float early = balanceOf(tracks, {body.startS, body.startS + thirdS});
        const float middle = balanceOf(tracks, {body.startS + thirdS, body.endS - thirdS});
        const float late = balanceOf(tracks, {body.endS - thirdS, body.endS});
        // Discount movement to and fro, as when sources alternate between the two sides.
        const float path = std::abs(middle - early) + std::abs(late - middle);
        traits.travel = (late - early) * std::abs(late - early) / (path + 1e-6F);
    }
}

/// Three classes, named from low to high, that two borders divide a measure into.
struct Division {
    Profile profile;
    std::array<std::string_view, 3> names;
    float lowBorder;
    float highBorder;
    float doubt;  ///< the distance from a border that a listener would hesitate over
    float marked; ///< the distance beyond a border at which a strength reaches three quarters
};

/// `distance` is from the nearest border, in units of doubt.
float sigmoid(float value) {
    return 1 / (1 + std::exp(-value));
}

Verdict verdictOf(Profile profile, std::string_view name, float distance, float strength) {
    return {classNamed(profile, name), sigmoid(std::abs(distance)), strength};
}

void divide(Shape& shape, float value, const Division& division) {
    const auto& [profile, names, lowBorder, highBorder, doubt, marked] = division;
    const std::size_t index = (value >= lowBorder ? 1U : 0U) + (value > highBorder ? 1U : 0U);
    const float distance = std::min(std::abs(value - lowBorder), std::abs(value - highBorder));
    const float strength =
        index == 1 ? 2 * distance / (highBorder - lowBorder) : saturated(distance, marked);
    shape.verdicts[profile] = verdictOf(profile, names[index], distance / doubt, strength);
    const float low = sigmoid((lowBorder - value) / doubt);
    const float high = sigmoid((value - highBorder) / doubt);
    std::array<float, 3> chances{};
    chances[classNamed(profile, names[0])] = low;
    chances[classNamed(profile, names[1])] = (1 - low) * (1 - high);
    chances[classNamed(profile, names[2])] = high;
    shape.chances[profile] = Chances::from(chances);
}

/// A barely audible rumble can hold most of the power of a bright noise. Such a sound is a poor
/// example of any register, so its strength is reduced.
float plainnessOfHeight(const Traits& traits) {
    constexpr float farSemitones = 36;
    const float brightnessMidi = dsp::hzToMidi(1000) + 12 * traits.brightnessOctaves;
    return 1 / (1 + std::pow((brightnessMidi - traits.pitchMidi) / farSemitones, 4.0F));
}

void judgeTexture(const Traits& traits, Shape& shape) {
    constexpr float doubt = 0.2F;
    // Vibrato wins: it moves partials through resonances, and so causes tremolo as well.
    const bool isVibrato = traits.vibrato > 1;
    const float waver = isVibrato ? traits.vibrato : std::max(traits.vibrato, traits.tremolo);
    const std::string_view wavering = isVibrato ? "vibrato" : "tremolo";
    shape.verdicts[Profile::Texture] =
        waver <= 1 ? verdictOf(Profile::Texture, "plain", (waver - 1) / doubt,
                               (1 - waver) * lasting(traits.heardS, 0.3) / (1 + 3 * traits.unrest))
                   : verdictOf(Profile::Texture, wavering, (waver - 1) / doubt,
                               saturated(waver - 1, 0.6F));
    const float vibrato = sigmoid((traits.vibrato - 1) / doubt);
    const float tremolo = (1 - vibrato) * sigmoid((traits.tremolo - 1) / doubt);
    shape.chances[Profile::Texture] =
        Chances::from(std::array{1 - vibrato - tremolo, vibrato, tremolo});
}

} // namespace

Traits measureTraits(const descriptors::Tracks& tracks, TimeSpan span, TimeSpan core,
                     const Tones& tones) {
    Traits traits;
    const Onset onset = measureOnset(tracks, span, core);
    traits.attackS = onset.attackS;
    traits.attackClarity = onset.clarity;
    traits.heardS = static_cast<float>(core.lengthS());
    measureSpectrum(tracks, core, traits);
    traits.tonalness = std::max(traits.tonalness, tones.share);
    if (tones.extremeNoteMidi) {
        traits.pitchMidi = *tones.extremeNoteMidi;
        traits.pitchedShare = traits.heldShare = tones.share;
    }
    // A plucked string or a spring wavers as it decays, long after its sustained part.
    traits.vibrato = std::max(vibratoOf(descriptors::sustainedPitch(tracks, core)),
                              vibratoOf(descriptors::pitchDepartures(tracks, core)));
    const std::vector<float> departures = descriptors::sustainedLevel(tracks, core);
    traits.tremolo = tremoloOf(departures);
    traits.unrest = departures.empty() ? 1 : dsp::deviationOf(departures);
    measureSpace(tracks, core, traits);
    return traits;
}

void judgeTraits(const Traits& traits, Shape& shape) {
    divide(shape, std::log2(traits.attackS),
           {Profile::Attack,
            {"sharp", "medium", "long"},
            std::log2(0.02F),
            std::log2(0.15F),
            0.4F,
            3});
    divide(shape, traits.brightnessOctaves,
           {Profile::Spectrum,
            {"dark", "medium", "strident"},
            std::log2(0.75F),
            std::log2(1.7F),
            0.25F,
            1.5F});
    divide(shape, traits.tonalness,
           {Profile::Tonality, {"noisy", "mixed", "tonal"}, 0.25F, 0.7F, 0.07F, 0.2F});
    divide(shape, std::log2(traits.heardS),
           {Profile::Duration,
            {"short", "medium", "long"},
            std::log2(0.5F),
            std::log2(3.0F),
            0.15F,
            3});
    divide(shape, traits.pitchMidi,
           {Profile::Pitch,
            {"low", "medium", "high"},
            dsp::hzToMidi(200),
            dsp::hzToMidi(1000),
            2.5F,
            20});
    shape.verdicts[Profile::Pitch]->strength *= plainnessOfHeight(traits);
    // A balance of one third is a difference of 3 dB between the sides.
    divide(shape, traits.balance,
           {Profile::Position, {"left", "centre", "right"}, -1 / 3.0F, 1 / 3.0F, 0.08F, 0.4F});
    divide(shape, traits.travel,
           {Profile::Movement, {"leftward", "still", "rightward"}, -0.5F, 0.5F, 0.12F, 0.8F});
    judgeTexture(traits, shape);
    shape.verdicts[Profile::Attack]->strength *= traits.attackClarity;
    constexpr double glimpseS = 0.1;
    for (const Profile profile : {Profile::Spectrum, Profile::Tonality, Profile::Pitch,
                                  Profile::Position, Profile::Movement}) {
        shape.verdicts[profile]->strength *= lasting(traits.heardS, glimpseS);
    }
    shape.attackS = traits.attackS;
    if (traits.heldShare > std::max(0.35F, 0.6F * traits.pitchedShare)) {
        shape.noteMidi = traits.pitchMidi;
    }
}

} // namespace sonomorph::morphology
