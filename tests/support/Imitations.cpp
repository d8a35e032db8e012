#include "tests/support/Imitations.h"

#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/Biquad.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::testing {
namespace {

using Curve = std::function<double(double timeS)>;

constexpr double fullTurn = 2 * std::numbers::pi;

Samples noiseOf(learning::Random& random, double lengthS, double rms) {
    return whiteNoise(lengthS, rms, static_cast<unsigned>(random.below(1'000'000)));
}

Samples through(Samples samples, const dsp::Biquad& filter) {
    dsp::BiquadState().filter(filter, samples);
    return samples;
}

Samples atRms(Samples samples, double rms) {
    const double gain = rms / dsp::deviationOf(samples);
    return shaped(std::move(samples), [gain](double) { return gain; });
}

/// An unsteady hand: a slow drift and a tremor, together within about `depth`.
Curve wobble(learning::Random& random, double depth) {
    const std::array<double, 6> draws{random.uniform(0.4, 1.2), random.uniform(1.5, 3),
                                      random.uniform(4.5, 6.5), random.uniform(),
                                      random.uniform(),         random.uniform()};
    return [=](double timeS) {
        double sum = 0;
        for (std::size_t wave = 0; wave < 3; ++wave) {
            sum += std::sin(fullTurn * (draws[wave] * timeS + draws[wave + 3]));
        }
        return sum * depth / 2;
    };
}

/// From 0 to 1 over the length, bent at random; an arch comes back down.
Curve course(learning::Random& random, bool isArch, double lengthS) {
    const double bend = random.logUniform(0.7, 1.5);
    const double top = isArch ? random.uniform(0.35, 0.65) : 1;
    return [=](double timeS) {
        const double share = std::clamp(timeS / lengthS, 0.0, 1.0);
        return std::pow(share <= top ? share / top : (1 - share) / (1 - top), bend);
    };
}

Curve levelDbOf(learning::Random& random, std::string_view dynamic, double lengthS) {
    const double rangeDb = random.uniform(14, 30);
    const Curve rise = course(random, dynamic == "ascending-descending", lengthS);
    const Curve unsteady = wobble(random, random.uniform(0.5, 2));
    return [=](double timeS) {
        if (dynamic == "impulsive") {
            return -50 * timeS / lengthS;
        }
        const double height = dynamic == "descending" ? 1 - rise(timeS) : rise(timeS);
        return unsteady(timeS) + (dynamic == "stable" ? 0 : rangeDb * (height - 1));
    };
}

/// A voice also scoops into its note, and rises a little as it gets louder.
Curve semitonesOf(learning::Random& random, std::string_view melodic, double lengthS,
                  const Curve& levelDb) {
    const double range = random.uniform(5, 14) * (melodic.starts_with("down") ? -1 : 1);
    const Curve move = course(random, melodic.find('-') != std::string_view::npos, lengthS);
    const Curve unsteady = wobble(random, random.uniform(0.1, 0.5));
    const double scoop = random.uniform(0, 1.5);
    const double perDb = random.uniform(0, 0.04);
    return [=](double timeS) {
        return (melodic == "stable" ? 0 : range * (move(timeS) - 0.5)) + unsteady(timeS) -
               scoop * std::exp(-timeS / 0.05) + perDb * levelDb(timeS);
    };
}

Samples hum(learning::Random& random, double lengthS, const Curve& semitones) {
    const double centreHz = random.logUniform(100, 380);
    const double tilt = random.uniform(0.45, 0.8);
    Samples samples = silence(lengthS);
    double phase = 0;
    double stepHz = centreHz;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        if (at % 64 == 0) {
            stepHz =
                centreHz *
                std::exp2((semitones(static_cast<double>(at) / rateHz) + random.normal(0, 0.15)) /
                          12);
        }
        phase += fullTurn * stepHz / rateHz;
        // The sum of all harmonics, each `tilt` times the one before.
        samples[at] =
            static_cast<float>(std::sin(phase) / (1 - 2 * tilt * std::cos(phase) + tilt * tilt));
    }
    for (const double formantHz : {random.uniform(280, 750), random.uniform(900, 2200)}) {
        samples = through(samples, dsp::Biquad::bell(formantHz, 3, random.uniform(0, 10)));
    }
    const Samples breath = through(noiseOf(random, lengthS, 1), dsp::Biquad::bandPass(1800, 0.6));
    return mixed(atRms(samples, 1), atRms(breath, random.decibels(-35, -14)));
}

Samples hiss(learning::Random& random, double lengthS, const Curve& semitones) {
    constexpr std::size_t block = 64;
    const double centreHz = random.logUniform(1200, 5500);
    const double sharpness = random.uniform(2, 6);
    Samples samples = noiseOf(random, lengthS, 1);
    dsp::BiquadState mouth;
    for (std::size_t first = 0; first < samples.size(); first += block) {
        const double hz = centreHz * std::exp2(semitones(static_cast<double>(first) / rateHz) / 12);
        mouth.filter(dsp::Biquad::bandPass(hz, sharpness),
                     std::span(samples).subspan(first, std::min(block, samples.size() - first)));
    }
    return mixed(atRms(samples, 1), noiseOf(random, lengthS, random.decibels(-25, -12)));
}

/// A rolled tongue, or syllables that are not quite even.
Curve pulsesOf(learning::Random& random, std::string_view iteration, double lengthS) {
    const bool isGrain = iteration == "grain";
    const double hz = isGrain ? random.uniform(14, 30) : std::floor(random.uniform(5, 9)) / lengthS;
    const Curve lag = wobble(random, isGrain ? 0.1 : 0.04);
    return [=](double timeS) {
        const double phase = std::fmod(1 + hz * timeS + lag(timeS), 1);
        return iteration == "none"
                   ? 1
                   : std::min(phase / 0.05, 1.0) * std::exp(-phase * (isGrain ? 3 : 6));
    };
}

Samples inRoom(learning::Random& random, Samples voice) {
    const float loudest = std::sqrt(dsp::peakOf(dsp::movingMean(
        [&voice] {
            Samples squares(voice.size());
            dsp::multiply(voice, voice, squares);
            return squares;
        }(),
        rateHz / 50)));
    const auto aside = [&](double lengthS, double lowDb, double highDb) {
        const double rms = loudest * random.decibels(lowDb, highDb);
        const Samples noise =
            atRms(through(noiseOf(random, lengthS, 1), dsp::Biquad::bandPass(1500, 0.7)), rms);
        return shaped(noise,
                      [=](double timeS) { return std::sin(std::numbers::pi * timeS / lengthS); });
    };
    const Samples gasp = random.chance(0.35) ? aside(0.3, -30, -20) : Samples();
    const Samples click = random.chance(0.35) ? aside(0.008, -15, -5) : Samples();
    const Samples dry =
        joined({silence(random.uniform(0.3, 0.8)), gasp, silence(random.uniform(0.15, 0.4)), voice,
                silence(random.uniform(0.3, 0.6)), click, silence(1.3)});
    const double lengthS = static_cast<double>(dry.size()) / rateHz;

    Samples heard = dry;
    const double decayS = random.uniform(0.2, 0.5);
    const double wet = random.uniform(0.02, 0.1);
    for (int echo = 0; echo < 40; ++echo) {
        const double delayS = random.uniform(0.004, decayS / 2);
        const auto delay = static_cast<std::size_t>(delayS * rateHz);
        dsp::addScaled(std::span(dry).first(dry.size() - delay),
                       static_cast<float>(random.normal(0, wet) * std::pow(1e-3, delayS / decayS)),
                       std::span(heard).subspan(delay));
    }
    const Samples fan = through(noiseOf(random, lengthS, 1),
                                dsp::Biquad::lowPass(random.logUniform(150, 2000), 0.5));
    const Samples mains = harmonics(random.chance(0.5) ? 50 : 60, {1, 0.5, 0.3}, lengthS);
    Samples room = mixed(atRms(fan, 1), noiseOf(random, lengthS, 0.2));
    room = mixed(room, atRms(mains, random.uniform(0, 0.7)));
    heard = mixed(heard, atRms(room, loudest * random.decibels(-42, -22)));
    const double gain = random.decibels(-28, -3) / dsp::peakOf(heard);
    return shaped(heard, [gain](double) { return gain; });
}

} // namespace

Samples imitation(const Imitated& shape, std::uint64_t seed) {
    learning::Random random(seed);
    const bool isHit = shape.dynamic == "impulsive";
    double lengthS = isHit ? random.uniform(0.1, 0.33) : random.logUniform(0.8, 3);
    lengthS = shape.iteration == "repetition" ? random.uniform(1.4, 3) : lengthS;
    const Curve levelDb = levelDbOf(random, shape.dynamic, lengthS);
    const Curve semitones = semitonesOf(random, shape.melodic, lengthS, levelDb);
    const Curve pulses = pulsesOf(random, shape.iteration, lengthS);
    const double onsetS = isHit ? random.uniform(0.003, 0.012) : random.uniform(0.02, 0.08);
    const double releaseS = isHit ? 0.01 : random.uniform(0.04, 0.12);
    const Samples source = (shape.isHiss ? hiss : hum)(random, lengthS, semitones);
    return inRoom(random, shaped(source, [&](double timeS) {
                      return std::pow(10, levelDb(timeS) / 20) * pulses(timeS) *
                             std::min({timeS / onsetS, (lengthS - timeS) / releaseS, 1.0});
                  }));
}

} // namespace sonomorph::testing
