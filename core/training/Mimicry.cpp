#include "core/training/Mimicry.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/training/Studio.h"

#include <numbers>

namespace sonomorph::training {
namespace {

/// The block size: the source's pitch and the formants stay constant for this many samples.
constexpr std::size_t mouthBlock = 128;

/// The control curves of the imitation, with a value for each block.
struct Intention {
    std::vector<float> amplitudes;
    std::vector<float> semitones;
    std::vector<float> brightening; ///< in octaves
    double brightnessOctaves = 0;   ///< from 1.4 kHz, the middle of what a mouth can do
};

/// Resamples a curve to `count` values, with a time warp that runs a little early or late.
std::vector<float> retimed(std::span<const float> curve, std::size_t count, double lag) {
    std::vector<float> values(count);
    for (std::size_t block = 0; block < count; ++block) {
        const double share = static_cast<double>(block) / static_cast<double>(count - 1);
        values[block] = dsp::interpolate(curve, (share + lag * std::sin(std::numbers::pi * share)) *
                                                    static_cast<double>(curve.size() - 1));
    }
    return values;
}

/// Subtracts a curve's mean, scales it, and adds a slow random wobble.
void loosen(learning::Random& random, std::vector<float>& curve, double scale,
            double unsteadiness) {
    constexpr double turnsPerS = 4;
    const auto count = static_cast<double>(curve.size());
    const Course wobble = wander(random, turnsPerS * count * mouthBlock / dsp::analysisRateHz);
    const float mean = dsp::meanOf(curve);
    for (std::size_t block = 0; block < curve.size(); ++block) {
        curve[block] =
            static_cast<float>(scale * (curve[block] - mean) +
                               unsteadiness * wobble(static_cast<double>(block) / count));
    }
}

/// A voice has less range than most sounds, and cannot stop at once.
std::vector<float> amplitudesOf(learning::Random& random, std::span<const float> powers) {
    constexpr double unsteadyDb = 5;
    std::vector<float> levels = morphology::relativeDb(powers, -70);
    loosen(random, levels, random.uniform(0.45, 1), unsteadyDb);
    const auto release = static_cast<float>(
        std::exp(-double{mouthBlock} / dsp::analysisRateHz / random.uniform(0.005, 0.05)));
    float held = 0;
    for (float& level : levels) {
        held = level = std::max(dsp::dbToAmplitude(level), held * release);
    }
    return levels;
}

Intention intentionOf(learning::Random& random, const descriptors::Tracks& tracks,
                      const morphology::Morphology& morphology) {
    // The faint tail is left out, and brief sounds are lengthened.
    const TimeSpan body =
        morphology::coreOf(tracks, morphology.core, static_cast<float>(random.uniform(18, 35)));
    double spokenS = body.lengthS() + random.uniform(0.03, 0.25);
    spokenS = std::pow(spokenS, random.uniform(0.75, 1));
    spokenS *= std::exp(random.normal(0, 0.25));
    const std::size_t blocks = samplesIn(spokenS) / mouthBlock + 2;
    const double lag = random.uniform(-0.1, 0.1);

    const std::vector<float> powers =
        dsp::movingMean(descriptors::fineCurve(tracks, body), 1 + random.below(10));
    const std::vector<float> centres =
        descriptors::frameCurve(tracks, {body.startS, body.endS + 1 / descriptors::frameRateHz},
                                &descriptors::FrameTrace::heardCentreOctaves);
    Intention intention{amplitudesOf(random, retimed(powers, blocks, lag)),
                        retimed(morphology::contourOf(morphology.melody), blocks, lag),
                        retimed(dsp::movingMean(centres, 3), blocks, lag),
                        morphology.traits.brightnessOctaves + random.normal(-0.5, 0.5)};
    const float steadiness =
        morphology.chances[morphology::Profile::Melodic]
                          [morphology::classNamed(morphology::Profile::Melodic, "stable")];
    constexpr double widestSemitones = 4; // as a deviation
    const double depth =
        (1 - steadiness) *
        std::min(widestSemitones / (dsp::deviationOf(intention.semitones) + 1e-3), 1.0) *
        random.uniform(0.4, 1);
    loosen(random, intention.semitones, depth, random.uniform(0.4, 2.4));
    const double following = random.uniform(0.2, 0.8);
    loosen(random, intention.brightening, following, random.uniform(0.06, 0.4));
    return intention;
}

Samples breathOf(learning::Random& random, std::size_t count) {
    Samples samples(count);
    std::ranges::generate(samples, [&] { return static_cast<float>(random.normal()); });
    return samples;
}

/// The glottal source of a man or a woman: higher for a bright sound, and falling as in speech.
Samples throatOf(learning::Random& random, const Intention& intention) {
    const double usualHz = random.chance(0.5) ? 115 : 210;
    const double centreHz =
        usualHz * std::exp2(std::clamp(
                      0.3 * intention.brightnessOctaves + random.normal(0.25, 0.25), -0.3, 1.5));
    const double sinking = random.uniform(0, 2) / static_cast<double>(intention.semitones.size());
    const double tilt = random.uniform(0.7, 0.93);
    Samples samples;
    double phase = 0;
    for (std::size_t block = 0; block < intention.semitones.size(); ++block) {
        const double semitones = intention.semitones[block] - sinking * static_cast<double>(block) +
                                 random.normal(0, 0.15);
        const double step =
            2 * std::numbers::pi * centreHz * std::exp2(semitones / 12) / dsp::analysisRateHz;
        for (std::size_t at = 0; at < mouthBlock; ++at) {
            phase += step;
            // The sum of all harmonics, each `tilt` times the one before.
            samples.push_back(static_cast<float>(std::sin(phase) /
                                                 (1 - 2 * tilt * std::cos(phase) + tilt * tilt)));
        }
    }
    setRms(samples, 1);
    const float breathiness = random.decibels(-38, -16);
    dsp::addScaled(breathOf(random, samples.size()), breathiness, samples);
    return samples;
}

struct Formant {
    double hz = 0;
    double gain = 1;
};

std::array<Formant, 3> formantsOf(learning::Random& random, double brightnessOctaves,
                                  bool isVoiced) {
    constexpr double middleHz = 1450;
    if (isVoiced) {
        return {{{random.uniform(280, 750)},
                 {middleHz * std::exp2(std::clamp(0.35 * brightnessOctaves, -1.0, 0.9)),
                  random.uniform(0.3, 2)},
                 {random.uniform(2400, 3200), random.uniform(0.2, 1.5)}}};
    }
    const double hz = middleHz * std::exp2(std::clamp(0.4 + 0.6 * brightnessOctaves, -1.5, 2.1));
    return {{{hz * random.uniform(0.35, 0.65), random.uniform(0, 0.5)},
             {hz},
             {hz * random.uniform(1.3, 2), random.uniform(0.1, 0.8)}}};
}

/// Applies the formants. For an unvoiced source, they carry the melody too.
Samples throughMouth(learning::Random& random, const Samples& source, const Intention& intention,
                     bool isVoiced) {
    constexpr double lowestHz = 100;
    constexpr double highestHz = 15000;
    Samples samples(source.size());
    dsp::addScaled(source, random.decibels(-32, -18), samples);
    for (const Formant& formant : formantsOf(random, intention.brightnessOctaves, isVoiced)) {
        const double sharpness = random.uniform(3, 9);
        Samples resonance = source;
        dsp::BiquadState state;
        for (std::size_t block = 0; block < intention.brightening.size(); ++block) {
            const double octaves =
                intention.brightening[block] + (isVoiced ? 0 : intention.semitones[block] / 12);
            state.filter(
                dsp::Biquad::bandPass(
                    std::clamp(formant.hz * std::exp2(octaves), lowestHz, highestHz), sharpness),
                std::span(resonance).subspan(block * mouthBlock, mouthBlock));
        }
        dsp::addScaled(resonance, static_cast<float>(formant.gain), samples);
    }
    filter(samples, dsp::Biquad::lowPass(random.uniform(4000, 12000), 0.6));
    return samples;
}

void giveLevel(Samples& samples, std::span<const float> amplitudes) {
    constexpr std::size_t evenBlocks = 10;
    Samples squares(samples.size());
    dsp::multiply(samples, samples, squares);
    std::vector<float> gains =
        dsp::movingMean(dsp::sliceMeans(squares, amplitudes.size()), evenBlocks);
    for (std::size_t block = 0; block < gains.size(); ++block) {
        gains[block] = amplitudes[block] / std::sqrt(gains[block] + 1e-12F);
    }
    for (std::size_t at = 0; at < samples.size(); ++at) {
        samples[at] *= dsp::interpolate(gains, static_cast<double>(at) / mouthBlock);
    }
}

} // namespace

Samples mimicryOf(learning::Random& random, const descriptors::Tracks& tracks,
                  const morphology::Morphology& morphology) {
    const Intention intention = intentionOf(random, tracks, morphology);
    const bool isVoiced = random.chance(std::lerp(0.2, 0.9, double{morphology.traits.tonalness}));
    const Samples source = isVoiced ? throatOf(random, intention)
                                    : breathOf(random, intention.amplitudes.size() * mouthBlock);
    Samples samples = throughMouth(random, source, intention, isVoiced);
    giveLevel(samples, intention.amplitudes);
    const double onsetS = random.uniform(0.005, 0.05);
    fadeEdges(samples, onsetS, random.uniform(0.02, 0.12));
    const double decayS = random.uniform(0.15, 0.5);
    addReverb(random, samples, decayS, random.decibels(-20, -5));
    setRms(samples, 0.05F);
    return samples;
}

} // namespace sonomorph::training
