#include "core/training/Surfaces.h"

#include "core/training/Courses.h"
#include "core/training/Sources.h"

#include <cmath>
#include <numbers>

namespace sonomorph::training {
namespace {

Samples smoothSource(learning::Random& random, std::size_t count) {
    const PitchCourse move = pitchCourse(random, random.chance(0.6) ? "stable" : "up", 3);
    if (random.chance(0.45)) {
        return Instrument(random, move.range).play(count, move.semitones);
    }
    Samples samples = colouredNoise(random, count);
    if (random.chance(0.4)) {
        sweepResonance(random, samples, move.semitones, move.range);
    }
    return samples;
}

void addBuzz(learning::Random& random, Samples& samples) {
    const double cycles = random.logUniform(14, 65) * lengthS(samples);
    const double depthDb = random.uniform(10, 30);
    const bool isSaw = random.chance(0.5);
    const double sway = random.uniform(0, 0.02) * cycles;
    const Course waver = wander(random, 3);
    applyGainDb(samples, [&](double share) {
        const double phase = std::fmod(share * cycles + sway * (1 + waver(share)), 1);
        return -depthDb * (isSaw ? phase : 0.5 + 0.5 * std::cos(2 * std::numbers::pi * phase));
    });
}

Samples grains(learning::Random& random, std::size_t count) {
    const double rateHz = random.logUniform(18, 250);
    const double decayS = std::min(random.logUniform(0.001, 0.015), 0.7 / rateHz);
    const double scatterDb = random.uniform(rateHz > 80 ? 18 : 6, 30);
    std::array<Samples, 5> kinds;
    for (Samples& kind : kinds) {
        kind = strike(random, decayS * random.logUniform(0.6, 1.6));
    }
    Samples samples(count);
    double atS = 0;
    while (atS < lengthS(samples)) {
        const Samples& grain = kinds[random.below(kinds.size())];
        mixIn(samples, grain, atS, random.decibels(-scatterDb, 0));
        samples.resize(count);
        atS -= std::log(1 - random.uniform()) / rateHz;
    }
    setRms(samples, 1);
    const Samples bed = colouredNoise(random, count);
    mixIn(samples, bed, 0, random.decibels(-30, -3));
    return samples;
}

} // namespace

Samples surfaceSound(learning::Random& random, bool isRough, bool isRegular) {
    if (!isRough && random.chance(0.35)) {
        // A few clean hits have sharp edges, but no grit.
        Samples samples;
        double atS = 0;
        for (std::size_t left = random.chance(0.6) ? 1 : 2 + random.below(5); left > 0; --left) {
            const Samples hit = strike(random, random.logUniform(0.01, 0.8));
            mixIn(samples, hit, atS, 1);
            atS += random.logUniform(0.15, 0.6);
        }
        return samples;
    }
    const double seconds = random.logUniform(isRough ? 0.25 : 0.1, 3);
    Samples samples = isRough && !isRegular ? grains(random, samplesIn(seconds))
                                            : smoothSource(random, samplesIn(seconds));
    if (isRough && isRegular) {
        addBuzz(random, samples);
    }
    constexpr std::array<std::string_view, 5> courses{"stable", "descending", "ascending",
                                                      "ascending-descending", "complex"};
    const std::string_view course = courses[random.below(seconds > 0.8 ? 5 : 4)];
    applyGainDb(samples, levelCourse(random, course, 40));
    return samples;
}

} // namespace sonomorph::training
