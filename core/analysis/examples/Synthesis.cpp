#include "core/analysis/examples/Synthesis.h"

#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/Biquad.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace sonomorph::examples {
namespace {

constexpr double rateHz = dsp::analysisRateHz;

std::size_t samplesIn(double seconds) {
    return static_cast<std::size_t>(seconds * rateHz);
}

double shareAt(std::size_t at, std::size_t count) {
    return static_cast<double>(at) / static_cast<double>(count);
}

void filter(std::span<float> samples, const dsp::Biquad& biquad) {
    dsp::BiquadState().filter(biquad, samples);
}

void setPower(std::vector<float>& samples, double power) {
    const double energy = std::inner_product(samples.begin(), samples.end(), samples.begin(), 1e-9);
    const double gain = std::sqrt(power * static_cast<double>(samples.size()) / energy);
    for (float& sample : samples) {
        sample *= static_cast<float>(gain);
    }
}

/// Each jump is rounded off over two samples, which keeps it from aliasing (PolyBLEP).
std::vector<float> sawtooth(std::size_t count, double pitchHz, const Contour& semitones) {
    std::vector<float> samples(count);
    double phase = 0.5;
    for (std::size_t at = 0; at < count; ++at) {
        const double step = pitchHz * std::exp2(semitones(shareAt(at, count)) / 12) / rateHz;
        const double after = std::max(1 - phase / step, 0.0);
        const double before = std::max(1 - (1 - phase) / step, 0.0);
        samples[at] = static_cast<float>(2 * phase - 1 + after * after - before * before);
        phase = std::fmod(phase + step, 1.0);
    }
    return samples;
}

std::vector<float> hiss(std::size_t count) {
    learning::Random random(count);
    std::vector<float> samples(count);
    std::ranges::generate(samples, [&random] { return static_cast<float>(random.uniform(-1, 1)); });
    return samples;
}

void shape(std::vector<float>& samples, const Contour& levelDb, double attackS) {
    constexpr double releaseS = 0.015;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        const double edge =
            std::min({1.0, static_cast<double>(at) / rateHz / attackS,
                      static_cast<double>(samples.size() - at) / rateHz / releaseS});
        samples[at] *=
            static_cast<float>(edge * std::pow(10, levelDb(shareAt(at, samples.size())) / 20));
    }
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

std::vector<float> vowelOf(const Syllable& syllable) {
    constexpr std::size_t blockSamples = 64;
    std::vector<float> voice =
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
    setPower(voice, 1);
    shape(voice, through({-8, 0, -1, -4, -16}), 0.015);
    return voice;
}

} // namespace

Contour flat(double value) {
    return [value](double /*share*/) { return value; };
}

Contour through(std::vector<double> values) {
    return [values = std::move(values)](double share) {
        const double place = share * static_cast<double>(values.size() - 1);
        const std::size_t first = std::min(static_cast<std::size_t>(place), values.size() - 2);
        return std::lerp(values[first], values[first + 1], place - static_cast<double>(first));
    };
}

std::vector<float> play(const Patch& patch) {
    const std::size_t count = samplesIn(patch.lengthS);
    std::vector<float> samples = sawtooth(count, patch.pitchHz, patch.semitones);
    std::vector<float> noise = hiss(count);
    filter(noise, dsp::Biquad::highPass(patch.pitchHz / 2, std::numbers::sqrt2 / 2));
    for (std::vector<float>* layer : {&samples, &noise}) {
        filter(*layer, dsp::Biquad::lowPass(patch.cutoffHz, std::numbers::sqrt2 / 2));
        setPower(*layer, layer == &noise ? patch.noiseShare : 1 - patch.noiseShare);
    }
    addAt(samples, noise, 0);
    shape(samples, patch.levelDb, patch.attackS);
    return samples;
}

void addAt(std::vector<float>& samples, const std::vector<float>& part, double atS, float gain) {
    const std::size_t first = samplesIn(atS);
    samples.resize(std::max(samples.size(), first + part.size()));
    for (std::size_t at = 0; at < part.size(); ++at) {
        samples[first + at] += gain * part[at];
    }
}

std::vector<float> babble() {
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
    std::vector<float> samples;
    double atS = 0;
    for (const Syllable& syllable : sentence) {
        if (syllable.beginsWithHiss) {
            addAt(samples,
                  play({.lengthS = 0.09,
                        .pitchHz = 8000,
                        .cutoffHz = 8000,
                        .noiseShare = 1,
                        .attackS = 0.04}),
                  atS, 0.15F);
            atS += 0.085;
        }
        addAt(samples, vowelOf(syllable), atS);
        atS += syllable.lengthS + syllable.pauseS;
    }
    return samples;
}

std::vector<float> tune() {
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
    std::vector<float> samples;
    for (std::size_t step = 0; step < melody.size(); ++step) {
        const double atS = static_cast<double>(step) * stepS;
        const std::array<int, 3>& chord = chords[step / 4];
        addAt(samples, note(melody[step], 2.5 * stepS, 28), atS, 0.7F);
        addAt(samples,
              play({.lengthS = 0.12,
                    .levelDb = through({0, -40}),
                    .pitchHz = step % 4 == 2 ? 600.0 : 12000.0,
                    .cutoffHz = 10000,
                    .noiseShare = 1}),
              atS, step % 4 == 2 ? 0.8F : 0.2F);
        if (step % 2 == 0) {
            addAt(samples, note(chord[0] - 24, 2 * stepS, 12), atS);
        }
        for (const int semitones : std::span(chord).first(step % 4 == 0 ? chord.size() : 0)) {
            addAt(samples, note(semitones, 4.2 * stepS, 8), atS, 0.3F);
        }
    }
    return samples;
}

} // namespace sonomorph::examples
