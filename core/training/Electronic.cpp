#include "core/training/Electronic.h"

#include "core/training/Sources.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sonomorph::training {
namespace {

Samples decayed(Samples samples, double lossDb) {
    setRms(samples, 1);
    applyGainDb(samples, [=](double share) { return -lossDb * share; });
    fadeEdges(samples, 0.001, 0.008);
    return samples;
}

Samples hissAbove(learning::Random& random, double hz, double seconds) {
    Samples samples = whiteNoise(random, samplesIn(seconds));
    filter(samples, dsp::Biquad::highPass(hz, 0.8));
    return decayed(std::move(samples), 45);
}

Samples drumAt(learning::Random& random, double hz, double seconds) {
    const double drop = random.uniform(3, 24);
    return decayed(
        Instrument::sineAt(hz).play(samplesIn(seconds),
                                    [=](double share) { return drop * std::exp(-14 * share); }),
        40);
}

/// A grid of sixteenth notes.
class Sequencer {
public:
    explicit Sequencer(learning::Random& random)
        : random_(random), stepS_(15 / random.uniform(72, 176)),
          swing_(random.chance(0.25) ? random.uniform(0.05, 0.3) : 0),
          steps_(stepS_ > 0.13 ? 16U << random.below(2) : 32U << random.below(2)) {}

    void addDrums() {
        const bool isFourOnTheFloor = random_.chance(0.3);
        const double kickHz = random_.logUniform(42, 80);
        const Samples kick = drumAt(random_, kickHz, random_.logUniform(0.12, 0.7));
        play(kick, 3,
             [&](std::size_t step) { return step % (isFourOnTheFloor ? 4 : 16) == 0 ? 1 : 0.17; });
        const double snareS = random_.logUniform(0.1, 0.4);
        Samples snare = hissAbove(random_, random_.logUniform(300, 2000), snareS);
        const Samples shell = drumAt(random_, random_.logUniform(150, 330), snareS / 2);
        mixIn(snare, shell, 0, random_.decibels(-12, 3));
        play(snare, -3, [](std::size_t step) { return step % 8 == 4 ? 0.92 : 0.06; });
        const std::size_t every = 1U << random_.below(3);
        const double hatS = random_.logUniform(0.04, 0.25);
        play(hissAbove(random_, random_.logUniform(4000, 9000), hatS), -13,
             [=](std::size_t step) { return step % every == 0 ? 0.9 : 0.1; });
        for (std::size_t left = random_.below(3); left > 0; --left) {
            play(strike(random_, random_.logUniform(0.02, 0.15)), -7,
                 [](std::size_t /*step*/) { return 0.22; });
        }
    }

    /// Notes or chords of a minor scale, on roots that change every bar or half bar.
    void addNotes(double highestHz, std::size_t voices, std::size_t every) {
        constexpr std::array<double, 7> scale{0, 2, 3, 5, 7, 8, 10};
        const Instrument instrument(random_, 24, highestHz);
        const double seconds = stepS_ * static_cast<double>(every) * random_.logUniform(0.6, 2.2);
        const double lossDb = random_.logUniform(4, 35);
        const float gain = random_.decibels(-12, -2) / static_cast<float>(voices);
        const double density = random_.uniform(0.6, 1);
        std::size_t root = 0;
        for (std::size_t step = 0; step < steps_; step += every) {
            root = step % 8 == 0 && random_.chance(0.6) ? random_.below(6) : root;
            const std::size_t first = root + (voices == 1 ? 2 * random_.below(3) : 0);
            for (std::size_t voice = step == 0 || random_.chance(density) ? 0 : voices;
                 voice < voices; ++voice) {
                const std::size_t degree = first + 2 * voice;
                const std::size_t octave = degree / scale.size();
                const double semitones =
                    scale[degree % scale.size()] + 12 * static_cast<double>(octave);
                mixIn(samples_,
                      decayed(instrument.play(samplesIn(seconds), flat(semitones)), lossDb),
                      timeOf(step), gain);
            }
        }
    }

    Samples finish() && {
        samples_.resize(samplesIn(timeOf(steps_)));
        return std::move(samples_);
    }

private:
    double timeOf(std::size_t step) const {
        return stepS_ * (static_cast<double>(step) + (step % 2 == 1 ? swing_ : 0));
    }

    /// Draws one bar by each step's chance, and repeats it with a few changes.
    void play(const Samples& sound, double levelDb,
              const std::function<double(std::size_t)>& chanceAt) {
        const float gain = random_.decibels(levelDb - 6, levelDb + 4);
        std::array<bool, 16> bar{};
        for (std::size_t step = 0; step < steps_; ++step) {
            bool& sounds = bar[step % bar.size()];
            sounds =
                step < bar.size() || random_.chance(0.2) ? random_.chance(chanceAt(step)) : sounds;
            if (sounds) {
                mixIn(samples_, sound, timeOf(step), gain * random_.decibels(-4, 0));
            }
        }
    }

    learning::Random& random_;
    double stepS_;
    double swing_;
    std::size_t steps_;
    Samples samples_;
};

} // namespace

Samples chipTone(learning::Random& random, double seconds, double range, const Course& semitones) {
    const double hz = random.logUniform(50, std::max(5000 / std::exp2(range / 12), 80.0));
    const double duty = random.chance(0.5) ? 0.5 : random.uniform(0.1, 0.4);
    const double steps =
        random.chance(0.5) ? std::max(seconds * random.logUniform(10, 60), 6.0) : 1e5;
    const double leap =
        steps < 1e5 && steps > 12 && random.chance(0.5) ? random.uniform(1, range / 5 + 2) : 0;
    Samples samples(samplesIn(seconds));
    double phase = 0;
    double speed = 0;
    for (std::size_t place = 0; place < samples.size(); ++place) {
        if (place % controlSamples == 0) {
            const double step = std::floor(shareAt(place, samples.size()) * steps);
            speed = hz * std::exp2((semitones(step / steps) + leap * std::fmod(step, 3)) / 12) /
                    dsp::analysisRateHz;
        }
        phase += speed;
        phase -= std::floor(phase);
        samples[place] = static_cast<float>((phase < duty ? 1 : 0) - duty);
    }
    setRms(samples, 1);
    return samples;
}

Samples chipNoise(learning::Random& random, double seconds) {
    Samples samples = whiteNoise(random, samplesIn(seconds));
    const double first = random.logUniform(2, 40);
    const double growth = random.logUniform(1, 3);
    for (std::size_t place = 0; place < samples.size();) {
        const auto count = std::min(
            static_cast<std::size_t>(first * std::pow(growth, shareAt(place, samples.size()))),
            samples.size() - place);
        std::ranges::fill(std::span(samples).subspan(place, count), float{samples[place]});
        place += count;
    }
    return samples;
}

Samples laser(learning::Random& random) {
    const double seconds = random.logUniform(0.08, 1);
    const double range = random.logUniform(7, 60);
    const double bend = random.logUniform(0.7, 3);
    const Course fall = [=](double share) { return range * std::pow(1 - share, bend); };
    Samples samples = random.chance(0.4) ? chipTone(random, seconds, range, fall)
                                         : Instrument(random, range).play(samplesIn(seconds), fall);
    if (random.chance(0.3)) {
        // A second voice that falls at another speed.
        const double slower = random.uniform(0.5, 0.95);
        const Samples second = Instrument(random, range).play(samples.size(), [&](double share) {
            return slower * fall(share);
        });
        mixIn(samples, second, 0, random.decibels(-9, 0));
    }
    if (random.chance(0.4)) {
        const Samples blast = decayed(colouredNoise(random, samples.size()), random.uniform(0, 40));
        mixIn(samples, blast, 0, random.decibels(-20, 0));
    }
    if (random.chance(0.2)) {
        addPulse(random, samples, flat(random.logUniform(15, 60)), 3);
    }
    return decayed(std::move(samples), random.uniform(5, 40));
}

Samples alarm(learning::Random& random, double periodS) {
    const double cycles =
        std::floor(random.logUniform(periodS < 0.125 ? 7 : 4, std::max(5.5, 5 / periodS)));
    const double kind = random.uniform();
    const double range = kind < 0.35 ? 0 : random.uniform(4, 18) * (random.chance(0.7) ? 1 : -1);
    const Course semitones = [=](double share) -> double {
        const double phase = std::fmod(share * cycles, 1);
        const double whoop = kind < 0.8 ? phase : std::abs(2 * phase - 1);
        return range * (kind < 0.55 ? std::round(phase) : whoop) - std::min(range, 0.0);
    };
    const std::size_t count = samplesIn(cycles * periodS);
    Samples samples =
        Instrument::voiceAt(random, random.logUniform(250, 2000)).play(count, semitones);
    equalise(random, samples, 12);
    if (range == 0 || random.chance(0.5)) {
        addPulse(random, samples, flat(1 / periodS), 12);
    }
    if (random.chance(0.3)) {
        const Samples street = noiseTexture(random, count);
        mixIn(samples, street, 0, random.decibels(-28, -8));
    }
    return samples;
}

Samples insect(learning::Random& random, double periodS) {
    const std::size_t count = samplesIn(std::max(random.logUniform(1.5, 7), 4.6 * periodS));
    const double hz = random.logUniform(2000, 8000);
    Samples samples = random.chance(0.6) ? Instrument::sineAt(hz).play(count, flat(0))
                                         : whiteNoise(random, count);
    filter(samples, dsp::Biquad::bandPass(hz, random.logUniform(2, 8)));
    if (periodS > 0.2 && random.chance(0.6)) {
        // The strokes of the wings within each chirp.
        addPulse(random, samples, flat(random.logUniform(42, 90)), 3);
    }
    const double unevenness = random.uniform(0, 0.15);
    const Course tempo = wander(random, lengthS(samples));
    addPulse(
        random, samples, [&](double share) { return (1 + unevenness * tempo(share)) / periodS; },
        14);
    setRms(samples, 1);
    Samples bed = colouredNoise(random, count);
    filter(bed, dsp::Biquad::lowPass(random.logUniform(150, 2500), 0.5));
    setRms(bed, random.decibels(-25, 6));
    mixIn(samples, bed, 0);
    return samples;
}

Samples musicalLoop(learning::Random& random) {
    Sequencer sequencer(random);
    const double kind = random.uniform();
    if (kind < 0.75) {
        sequencer.addDrums();
    }
    if (kind > 0.45 && random.chance(0.6)) {
        sequencer.addNotes(100, 1, 2U << random.below(2));
    }
    if (kind > 0.6) {
        const bool hasChords = random.chance(0.5);
        sequencer.addNotes(600, hasChords ? 3 : 1, (hasChords ? 2U : 1U) << random.below(3));
    }
    return std::move(sequencer).finish();
}

} // namespace sonomorph::training
