#include "core/training/Sources.h"

#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <numbers>

namespace sonomorph::training {
namespace {

constexpr std::size_t tableSize = 2048;

Samples oneCycle(learning::Random& random, std::size_t harmonics) {
    dsp::RealFft fft(tableSize);
    const double tilt = random.uniform(0.3, 2.5);
    const double evenGain = random.chance(0.25) ? 0.05 : 1;
    const double scatterDb = random.uniform(0, 9);
    for (std::size_t number = 1; number <= harmonics; ++number) {
        const double amplitude = std::pow(static_cast<double>(number), -tilt) *
                                 (number % 2 == 0 ? evenGain : 1) *
                                 random.decibels(-scatterDb, scatterDb);
        fft.bins()[number] =
            std::polar(static_cast<float>(amplitude),
                       static_cast<float>(random.uniform(0, 2 * std::numbers::pi)));
    }
    fft.bins()[1] *= harmonics > 3 && random.chance(0.2) ? 0.1F : 1.0F;
    fft.inverse();
    Samples cycle(fft.samples().begin(), fft.samples().end());
    cycle.push_back(cycle.front());
    return cycle;
}

} // namespace

Instrument::Instrument(learning::Random& random, double headroom, double highestHz) {
    const double top = std::exp2(headroom / 12);
    const double hz = random.logUniform(50, std::clamp(7000 / top, 100.0, highestHz));
    layers_ = {{hz, 1.0F}};
    const double kind = random.uniform();
    auto harmonics = static_cast<std::size_t>(std::clamp(16000 / (hz * top), 1.0, 60.0));
    if (kind < 0.15) {
        harmonics = std::min<std::size_t>(harmonics, 1 + random.below(3));
    } else if (kind < 0.3) {
        // A bell.
        harmonics = 1;
        for (std::size_t partial = 2 + random.below(4); partial > 0; --partial) {
            const double partialHz = std::min(hz * random.logUniform(1.2, 9), 17000 / top);
            layers_.emplace_back(partialHz, random.decibels(-18, 2));
        }
    } else if (kind < 0.45) {
        // A chord.
        constexpr std::array<double, 5> intervals{1.19, 1.26, 1.335, 1.498, 0.5};
        const double interval = intervals[random.below(intervals.size())];
        layers_.emplace_back(hz * interval, random.decibels(-8, 0));
    }
    table_ = oneCycle(random, harmonics);
}

Instrument Instrument::sineAt(double hz) {
    learning::Random random(0);
    Instrument sine(oneCycle(random, 1));
    sine.layers_ = {{hz, 1.0F}};
    return sine;
}

Instrument Instrument::voiceAt(learning::Random& random, double hz) {
    Instrument voice(oneCycle(random, static_cast<std::size_t>(7000 / hz)));
    voice.layers_ = {{hz, 1.0F}};
    return voice;
}

Samples Instrument::play(std::size_t count, const Course& semitones) const {
    constexpr std::size_t run = 32;
    Samples samples = layers_.empty() ? varispeed(table_, count, semitones) : Samples(count);
    std::vector<std::uint32_t> phases(layers_.size());
    for (std::size_t first = 0; first < count && !layers_.empty(); first += run) {
        const double ratio =
            std::exp2(semitones(static_cast<double>(first) / static_cast<double>(count)) / 12);
        for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
            const auto [hz, gain] = layers_[layer];
            const auto step = static_cast<std::uint32_t>(
                std::min(hz * ratio / dsp::analysisRateHz, 0.49) * 0x1p32);
            for (std::size_t place = first; place < std::min(first + run, count); ++place) {
                const std::uint32_t phase = phases[layer] += step;
                const float* cell = &table_[phase >> 21U];
                samples[place] +=
                    gain * (cell[0] +
                            (cell[1] - cell[0]) * static_cast<float>(phase & 0x1FFFFFU) * 0x1p-21F);
            }
        }
    }
    setRms(samples, 1);
    return samples;
}

Samples noiseTexture(learning::Random& random, std::size_t count) {
    Samples samples = colouredNoise(random, count);
    if (random.chance(0.3)) {
        const double rateHz = random.logUniform(6, 120);
        const double loudestDb = random.uniform(5, 22);
        const std::array<Samples, 3> drops{strike(random, 0.002), strike(random, 0.005),
                                           strike(random, 0.012)};
        double atS = 0;
        while (atS < lengthS(samples)) {
            const Samples& drop = drops[random.below(drops.size())];
            mixIn(samples, drop, atS, random.decibels(loudestDb - 20, loudestDb));
            samples.resize(count);
            atS -= std::log(1 - random.uniform()) / rateHz;
        }
    }
    setRms(samples, 1);
    return samples;
}

void sweepResonance(learning::Random& random, Samples& samples, const Course& semitones,
                    double headroom) {
    const double hz =
        random.logUniform(160, std::clamp(11000 / std::exp2(headroom / 12), 200.0, 5000.0));
    const double q = random.logUniform(2, 14);
    const auto hzAt = [&](double share) -> double {
        return std::clamp(hz * std::exp2(semitones(share) / 12), 30.0, 18000.0);
    };
    Samples dry = samples;
    const bool isLowPass = random.chance(0.25);
    filterAlong(samples, [&](double share) -> dsp::Biquad {
        return isLowPass ? dsp::Biquad::lowPass(hzAt(share), 2 * q)
                         : dsp::Biquad::bandPass(hzAt(share), q);
    });
    evenOut(samples);
    dsp::addScaled(dry, random.decibels(-35, -5), samples);
    setRms(samples, 1);
}

Samples strike(learning::Random& random, double decayS) {
    const std::size_t count = samplesIn(2.6 * decayS) + 64;
    Samples samples = colouredNoise(random, count);
    if (random.chance(0.6)) {
        // The noise is only the contact, and a body rings on.
        const double contactDb = random.uniform(-25, 3);
        const double lossDb = random.logUniform(1, 200);
        applyGainDb(samples, [=](double share) { return contactDb - lossDb * share; });
        dsp::addScaled(Instrument(random, 0).play(count, flat(0)), 1, samples);
    }
    if (random.chance(0.5)) {
        dampHighs(random, samples);
    }
    setRms(samples, 1);
    applyGainDb(samples, [](double share) { return -52 * share; });
    fadeEdges(samples, std::min(random.logUniform(0.0003, 0.01), decayS / 4), decayS / 10);
    return samples;
}

} // namespace sonomorph::training
