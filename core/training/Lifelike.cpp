#include "core/training/Lifelike.h"

#include "core/training/Courses.h"
#include "core/training/Sources.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::training {
namespace {

void addFormants(learning::Random& random, Samples& samples) {
    const double size = random.logUniform(0.6, 1.7);
    for (const double hz : {700.0, 1300.0, 2700.0}) {
        const double centreHz = size * hz * random.uniform(0.75, 1.25);
        filter(samples, dsp::Biquad::bell(centreHz, 3, random.uniform(6, 20)));
    }
    setRms(samples, 1);
}

/// Noise in a band or below a corner, between 60 Hz and 8 kHz.
Samples noiseLayer(learning::Random& random, std::size_t count) {
    Samples samples = noiseTexture(random, count);
    const double hz = random.logUniform(60, 8000);
    const double q = random.logUniform(0.5, 2.5);
    filter(samples,
           random.chance(0.5) ? dsp::Biquad::lowPass(hz, 0.7) : dsp::Biquad::bandPass(hz, q));
    setRms(samples, 1);
    return samples;
}

} // namespace

Samples cry(learning::Random& random, std::string_view melodicClass) {
    const double seconds = random.logUniform(melodicClass == "complex" ? 0.6 : 0.2, 2.2);
    const PitchCourse move = pitchCourse(random, melodicClass, 3.5);
    const double scale = std::min(14 / move.range, 1.0);
    const double jitter = random.logUniform(0.03, 0.5);
    const Course tremor = wander(random, random.logUniform(15, 120) * seconds);
    const double hz = random.logUniform(90, 600);
    Samples samples = Instrument::voiceAt(random, hz).play(samplesIn(seconds), [&](double share) {
        return scale * move.semitones(share) + jitter * tremor(share);
    });
    const Samples breath = colouredNoise(random, samples.size());
    mixIn(samples, breath, 0, random.decibels(-35, -6));
    // The mouth opens or closes once.
    Samples later = samples;
    addFormants(random, samples);
    addFormants(random, later);
    const double opening = random.uniform(0, 20);
    applyGainDb(later, [=](double share) { return opening * (2 * share - 1.5); });
    mixIn(samples, later, 0, 1);
    const double shimmerDb = random.uniform(0, 5);
    applyGainDb(samples, [&](double share) { return shimmerDb * tremor(1 - share); });
    constexpr std::array<std::string_view, 3> courses{"stable", "descending",
                                                      "ascending-descending"};
    const std::string_view course = courses[random.below(courses.size())];
    applyGainDb(samples, levelCourse(random, course, 22));
    fadeEdges(samples, random.uniform(0.01, 0.06), 0.15 * seconds);
    return samples;
}

Samples impact(learning::Random& random) {
    const double seconds = random.logUniform(0.08, 1.2);
    Samples samples;
    for (std::size_t left = 2 + random.below(3); left > 0; --left) {
        const double layerS = seconds * random.logUniform(0.15, 1);
        Samples layer = random.chance(0.2) ? strike(random, layerS / 2.6)
                                           : noiseLayer(random, samplesIn(layerS));
        const double lossDb = random.uniform(15, 45);
        applyGainDb(layer, [=](double share) { return -lossDb * share; });
        fadeEdges(layer, layerS * random.logUniform(0.005, 0.3), layerS / 5);
        const double atS = random.chance(0.5) ? 0 : seconds * random.uniform(0, 0.3);
        mixIn(samples, layer, atS, random.decibels(-16, 0));
    }
    return samples;
}

Samples rumble(learning::Random& random) {
    const double seconds = random.logUniform(0.8, 5);
    Samples samples = colouredNoise(random, samplesIn(seconds));
    const dsp::Biquad lowPass = dsp::Biquad::lowPass(random.logUniform(60, 900), 0.7);
    filter(samples, lowPass);
    filter(samples, lowPass);
    setRms(samples, 1);
    const Course swell = wander(random, random.uniform(1, 5));
    Samples spray = colouredNoise(random, samples.size());
    applyGainDb(spray, [&](double share) { return 6 * swell(share); });
    mixIn(samples, spray, 0, random.decibels(-60, -5));
    const double swellDb = random.uniform(0, 8);
    const double lossDb = random.chance(0.5) ? 0 : random.uniform(10, 45);
    applyGainDb(samples, [&](double share) { return swellDb * swell(share) - lossDb * share; });
    return samples;
}

Samples hum(learning::Random& random, double seconds) {
    Samples samples = noiseLayer(random, samplesIn(seconds));
    setRms(samples, random.decibels(-30, 0));
    const double highestHz = random.logUniform(120, 500);
    for (std::size_t left = 3 + random.below(7); left > 0; --left) {
        const double hz = random.logUniform(35, highestHz);
        const Samples partial = Instrument::sineAt(hz).play(samples.size(), flat(0));
        mixIn(samples, partial, 0, random.decibels(-14, 0));
    }
    return samples;
}

Samples ambience(learning::Random& random) {
    const double seconds = random.logUniform(3, 16);
    Samples samples =
        random.chance(0.25) ? hum(random, seconds) : noiseLayer(random, samplesIn(seconds));
    const Course gusts = wander(random, seconds * random.logUniform(0.2, 3));
    if (random.chance(0.4)) {
        const double semitones = random.uniform(0, 6);
        sweepResonance(random, samples, [&](double share) { return semitones * gusts(share); }, 6);
    }
    const double gustDb = random.uniform(0, 7);
    applyGainDb(samples, [&](double share) { return gustDb * gusts(share); });
    setRms(samples, 1);
    for (std::size_t sources = random.below(4); sources > 0; --sources) {
        Samples call = random.chance(0.4) ? impact(random) : cry(random, "up-down");
        if (random.chance(0.4)) {
            // A bird.
            call = varispeed(call, call.size() / 5, flat(27));
        }
        setRms(call, random.decibels(-6, 18));
        const double gapS = lengthS(call) * random.logUniform(1, 6);
        const double scatter = random.uniform(1.1, 4);
        double atS = random.uniform(0, seconds / 2);
        while (atS < seconds) {
            mixIn(samples, call, atS, random.decibels(-8, 0));
            atS += gapS * random.logUniform(1, scatter);
        }
    }
    return samples;
}

Samples tune(learning::Random& random) {
    const std::size_t count = 4 + random.below(14);
    const double widest = random.uniform(4, 12);
    std::vector<double> pitches{0};
    double direction = random.chance(0.5) ? 1 : -1;
    while (pitches.size() < count) {
        const std::size_t steps = 1 + random.below(count / 3);
        const double leg = random.uniform(3.5, widest + static_cast<double>(steps));
        for (std::size_t step = 0; step < steps; ++step) {
            pitches.push_back(pitches.back() +
                              std::ceil(leg / static_cast<double>(steps)) * direction);
        }
        direction = -direction;
    }
    const Instrument instrument(random, 24);
    const double stepS = random.logUniform(0.06, 0.4);
    const double held = random.uniform(0.7, 2);
    const double lossDb = held * random.uniform(3, 20);
    Samples samples;
    for (std::size_t index = 0; index < pitches.size(); ++index) {
        Samples note = instrument.play(samplesIn(stepS * held), flat(pitches[index]));
        applyGainDb(note, [=](double share) { return -lossDb * share; });
        fadeEdges(note, 0.004, 0.008);
        mixIn(samples, note, stepS * static_cast<double>(index), random.decibels(-3, 3));
    }
    return samples;
}

} // namespace sonomorph::training
