#include "core/analysis/examples/Synthesis.h"

#include "core/analysis/learning/Random.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace sonomorph::examples {
namespace {

constexpr double releaseS = 0.015;

/// Each jump is rounded off over two samples, which keeps it from aliasing (PolyBLEP).
Samples sawtooth(std::size_t count, double pitchHz, const Course& semitones) {
    Samples samples(count);
    double phase = 0.5;
    for (std::size_t at = 0; at < count; ++at) {
        const double step =
            pitchHz * std::exp2(semitones(shareAt(at, count)) / 12) / dsp::analysisRateHz;
        const double after = std::max(1 - phase / step, 0.0);
        const double before = std::max(1 - (1 - phase) / step, 0.0);
        samples[at] = static_cast<float>(2 * phase - 1 + after * after - before * before);
        phase = std::fmod(phase + step, 1.0);
    }
    return samples;
}

Samples hiss(std::size_t count) {
    learning::Random random(count);
    Samples samples(count);
    std::ranges::generate(samples, [&random] { return static_cast<float>(random.uniform(-1, 1)); });
    return samples;
}

struct Syllable {
    double lengthS;
    double pauseS;
    double pitchHz;
    double glide; ///< in semitones
    std::array<double, 2> fromFormantsHz;
    std::array<double, 2> toFormantsHz;
    bool beginsWithHiss;
};

Samples vowelOf(const Syllable& syllable) {
    constexpr std::size_t blockSamples = 64;
    Samples voice =
        sawtooth(samplesIn(syllable.lengthS), syllable.pitchHz, through({0, 1, syllable.glide}));
    std::array<dsp::BiquadState, 4> resonances;
    for (std::size_t at = 0; at < voice.size(); at += blockSamples) {
        const auto moving = [&](std::size_t formant) {
            return std::lerp(syllable.fromFormantsHz[formant], syllable.toFormantsHz[formant],
                             shareAt(at, voice.size()));
        };
        const std::array formantsHz{moving(0), moving(1), 2600.0, 3500.0};
        for (std::size_t formant = 0; formant < formantsHz.size(); ++formant) {
            const double hz = formantsHz[formant];
            resonances[formant].filter(
                dsp::Biquad::lowPass(hz, hz / (60 + hz / 25)),
                std::span(voice).subspan(at, std::min(blockSamples, voice.size() - at)));
        }
    }
    setRms(voice, 1);
    applyGainDb(voice, through({-8, 0, -1, -4, -16}));
    fadeEdges(voice, 0.015, releaseS);
    return voice;
}

} // namespace

Course through(std::vector<double> values) {
    return [values = std::move(values)](double share) {
        const double place = share * static_cast<double>(values.size() - 1);
        const std::size_t first = std::min(static_cast<std::size_t>(place), values.size() - 2);
        return std::lerp(values[first], values[first + 1], place - static_cast<double>(first));
    };
}

Samples play(const Patch& patch) {
    const std::size_t count = samplesIn(patch.lengthS);
    Samples samples = sawtooth(count, patch.pitchHz, patch.semitones);
    Samples noise = hiss(count);
    filter(noise, dsp::Biquad::highPass(patch.pitchHz / 2, std::numbers::sqrt2 / 2));
    for (Samples* layer : {&samples, &noise}) {
        filter(*layer, dsp::Biquad::lowPass(patch.cutoffHz, std::numbers::sqrt2 / 2));
        const double power = layer == &noise ? patch.noiseShare : 1 - patch.noiseShare;
        setRms(*layer, static_cast<float>(std::sqrt(power)));
    }
    mixIn(samples, noise, 0);
    applyGainDb(samples, patch.levelDb);
    fadeEdges(samples, patch.attackS, releaseS);
    return samples;
}

Samples babble() {
    constexpr auto sentence = std::to_array<Syllable>({
        {0.14, 0.00, 125, 2, {400, 1700}, {620, 1200}, false},
        {0.24, 0.06, 150, -1, {720, 1150}, {340, 2200}, true},
        {0.12, 0.02, 122, -2, {320, 900}, {500, 1450}, false},
        {0.27, 0.16, 140, -5, {650, 1000}, {380, 800}, true},
        {0.13, 0.03, 118, 0, {290, 2200}, {480, 1800}, false},
        {0.19, 0.05, 146, 1, {550, 1800}, {700, 1300}, true},
        {0.11, 0.00, 120, -2, {420, 1100}, {300, 1900}, false},
        {0.32, 0.00, 126, -7, {680, 1250}, {360, 900}, true},
    });
    Samples samples;
    double atS = 0;
    for (const Syllable& syllable : sentence) {
        if (syllable.beginsWithHiss) {
            mixIn(samples,
                  play({.lengthS = 0.09,
                        .pitchHz = 8000,
                        .cutoffHz = 8000,
                        .noiseShare = 1,
                        .attackS = 0.04}),
                  atS, 0.15F);
            atS += 0.085;
        }
        mixIn(samples, vowelOf(syllable), atS);
        atS += syllable.lengthS + syllable.pauseS;
    }
    return samples;
}

Samples tune() {
    constexpr double stepS = 0.24;
    constexpr std::array melody{12, 15, 19, 17, 15, 12, 8, 12, 15, 19, 22, 19, 17, 14, 10, 12};
    constexpr std::array<std::array<int, 3>, 4> chords{
        {{0, 3, 7}, {-4, 0, 3}, {3, 7, 10}, {-2, 2, 5}}};
    const auto note = [](int semitones, double lengthS, double fallDb) {
        return play({.lengthS = lengthS,
                     .levelDb = through({0, -fallDb}),
                     .semitones = flat(semitones),
                     .cutoffHz = 1100 * std::exp2(semitones / 12.0)});
    };
    Samples samples;
    for (std::size_t step = 0; step < melody.size(); ++step) {
        const double atS = static_cast<double>(step) * stepS;
        const std::array<int, 3>& chord = chords[step / 4];
        mixIn(samples, note(melody[step], 2.5 * stepS, 28), atS, 0.7F);
        mixIn(samples,
              play({.lengthS = 0.12,
                    .levelDb = through({0, -40}),
                    .pitchHz = step % 4 == 2 ? 600.0 : 12000.0,
                    .cutoffHz = 10000,
                    .noiseShare = 1}),
              atS, step % 4 == 2 ? 0.8F : 0.2F);
        if (step % 2 == 0) {
            mixIn(samples, note(chord[0] - 24, 2 * stepS, 12), atS);
        }
        for (const int semitones : std::span(chord).first(step % 4 == 0 ? chord.size() : 0)) {
            mixIn(samples, note(semitones, 4.2 * stepS, 8), atS, 0.3F);
        }
    }
    return samples;
}

} // namespace sonomorph::examples
