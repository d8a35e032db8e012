#include "core/training/Designed.h"

#include "core/training/Electronic.h"
#include "core/training/Lifelike.h"
#include "core/training/Sources.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::training {
namespace {

using morphology::Profile;

/// From 0 to 1, straight or bent.
Course climb(learning::Random& random) {
    const double bend = random.chance(0.4) ? 1 : random.logUniform(1, 2.6);
    const bool isLate = random.chance(0.55);
    return [=](double share) {
        return isLate ? std::pow(share, bend) : 1 - std::pow(1 - share, bend);
    };
}

Course backwards(Course course) {
    return [course = std::move(course)](double share) { return course(1 - share); };
}

class Designer {
public:
    Designer(learning::Random& random, const RawMaterial& material)
        : random_(random), material_(material) {}

    Clip riser() {
        Clip clip;
        clip.labels.set(Profile::Gesture, "riser");
        if (material_.hit != nullptr || random_.chance(0.12)) {
            clip.samples = hit();
            addReverb(random_, clip.samples, random_.logUniform(1.2, 6), random_.decibels(2, 20));
            std::ranges::reverse(clip.samples);
            return clip;
        }
        const double seconds =
            random_.chance(0.15) ? random_.logUniform(0.25, 1) : random_.logUniform(1, 9);
        const bool isLevelOnly = seconds > 0.7 && random_.chance(0.27);
        const bool isRateOnly = !isLevelOnly && seconds > 1.8 && random_.chance(0.2);
        const bool swells = isLevelOnly || (!isRateOnly && random_.chance(0.5));
        clip.samples = isLevelOnly || isRateOnly ? bed(seconds) : sweep(seconds, climb(random_));
        const bool isPulsed = addPulses(clip.samples, isRateOnly, climb(random_));
        const double rangeDb = swells ? random_.uniform(14, 55) : random_.uniform(-5, 6);
        const Course level = climb(random_);
        applyGainDb(clip.samples, [&](double share) { return rangeDb * (level(share) - 1); });
        fadeEdges(clip.samples, random_.chance(0.3) ? 0.15 * seconds : 0.005, 0.005);
        if (swells && !isPulsed) {
            clip.labels.set(Profile::Dynamic, "ascending");
        }
        if (!isLevelOnly && !isRateOnly && rangeDb < 30) {
            clip.labels.set(Profile::Melodic, "up");
        }
        if (random_.chance(0.2)) {
            fadeEdges(clip.samples, 0, seconds * random_.uniform(0.02, 0.14));
        } else if (random_.chance(0.1)) {
            const double delayS = random_.logUniform(0.1, 0.4);
            addEchoes(clip.samples, delayS, random_.decibels(-16, -6));
            clip.labels.classes[Profile::Dynamic].reset();
        }
        return clip;
    }

    Clip downer() {
        const double seconds =
            random_.chance(0.25) ? random_.logUniform(0.25, 1) : random_.logUniform(1, 8);
        const bool isRateOnly = seconds > 2 && random_.chance(0.07);
        // The fall may be over well before the sound is.
        const double over = seconds > 1.5 && random_.chance(0.25) ? random_.uniform(0.25, 0.8) : 1;
        const Course fall = backwards(climb(random_));
        Clip clip{isRateOnly ? bed(seconds) : sweep(seconds, [&](double share) {
            return fall(std::min(share / over, 1.0));
        })};
        if (seconds > 2.5 && !isRateOnly && random_.chance(0.15)) {
            // A downlifter: a long wash of noise, in which the sweep is only a colour.
            mixIn(clip.samples, colouredNoise(random_, clip.samples.size()), 0,
                  random_.decibels(-6, 8));
            addPulses(clip.samples, false, fall);
            applyGainDb(clip.samples, [](double share) { return -6 * share; });
            fadeEdges(clip.samples, 0.003, seconds);
            clip.labels.set(Profile::Gesture, "downer");
            return clip;
        }
        addPulses(clip.samples, isRateOnly, backwards(climb(random_)));
        // The level holds for a while, or the sound would be a hit whose highs die first.
        const double lossDb = random_.chance(0.3) ? random_.uniform(-4, 6) : random_.uniform(6, 24);
        applyGainDb(clip.samples, [=](double share) { return -lossDb * share; });
        const double inS = random_.chance(0.25) ? seconds * random_.uniform(0.01, 0.1) : 0.003;
        fadeEdges(clip.samples, inS,
                  seconds * (random_.chance(0.5) ? random_.uniform(0.1, 1) : 0.005));
        clip.labels.set(Profile::Gesture, "downer");
        if (!isRateOnly && lossDb < 22) {
            clip.labels.set(Profile::Melodic, "down");
        }
        return clip;
    }

    Samples whoosh(double leadS) {
        const double seconds =
            leadS * (1 + random_.logUniform(leadS > 1 ? 0.7 : 0.5, leadS > 1.5 ? 1.8 : 4));
        const double top = leadS / seconds;
        const auto nearness = [top](double share) {
            return share < top ? share / top : (1 - share) / (1 - top);
        };
        const double passing = random_.logUniform(3, 15);
        const auto doppler = [=](double share) { return -std::tanh(passing * (share - top)); };

        Samples samples = noise(seconds);
        const double opening = random_.chance(0.25) ? 0 : random_.uniform(0.3, 3);
        const double travel = random_.chance(0.5) ? 0 : random_.uniform(-0.6, 1);
        filterSweep(
            samples, random_.logUniform(250, 7000),
            [&](double share) { return opening * (nearness(share) - 1) + travel * doppler(share); },
            random_.chance(0.5));
        if (random_.chance(0.25)) {
            const double semitones = random_.uniform(0.5, 5);
            const Samples engine =
                Instrument(random_, 6, 900).play(samples.size(), [&](double share) {
                    return semitones * doppler(share);
                });
            mixIn(samples, engine, 0, random_.decibels(-18, -2));
        }
        if (seconds > 0.5 && random_.chance(0.15)) {
            const double rateHz = random_.logUniform(9, 40);
            addPulse(random_, samples, flat(rateHz), 2);
        }
        // From a cusp, as of a near pass, to a dome.
        const double bend = random_.logUniform(0.65, 2.6);
        const double riseDb = random_.uniform(18, 50);
        const double fallDb = random_.uniform(22, 55);
        applyGainDb(samples, [&](double share) {
            return -(share < top ? riseDb : fallDb) * std::pow(1 - nearness(share), bend);
        });
        ripple(samples, 4);
        fadeEdges(samples, 0.05 * leadS, 0.03 * seconds);
        return samples;
    }

    Samples hit() {
        const double kind = random_.uniform();
        if (material_.hit != nullptr) {
            Samples samples = *material_.hit;
            setRms(samples, 0.3F);
            return kind < 0.5 ? samples : layered(boom(), samples);
        }
        if (kind < 0.3) {
            return strike(random_, random_.logUniform(0.008, 1.5));
        }
        if (kind > 0.86) {
            return kick();
        }
        return kind < 0.45
                   ? layered(impact(random_), strike(random_, random_.logUniform(0.01, 0.2)))
                   : boom();
    }

    Clip drone() {
        const double seconds = random_.logUniform(1.5, 14);
        Clip clip{random_.chance(0.2) ? ambience(random_) : bed(seconds)};
        if (random_.chance(0.35)) {
            const Course drift = wander(random_, seconds * random_.logUniform(0.4, 2) + 3);
            filterSweep(
                clip.samples, random_.logUniform(200, 5000),
                [&](double share) { return 0.6 * drift(share); }, true);
        }
        if (random_.chance(0.15)) {
            const double rateHz = random_.logUniform(6, 40);
            addPulse(random_, clip.samples, flat(rateHz), 3);
        }
        if (random_.chance(0.3)) {
            // Voices that beat, or a player's tremolo.
            const double turns = 2 * std::numbers::pi * random_.logUniform(1, 9) * seconds;
            const double swingDb = random_.uniform(1, 5);
            applyGainDb(clip.samples,
                        [=](double share) { return swingDb * std::sin(turns * share); });
        }
        ripple(clip.samples, 3);
        const Course breath = wander(random_, seconds * random_.logUniform(0.3, 2) + 2);
        const double depthDb = random_.uniform(0, 6);
        applyGainDb(clip.samples, [&](double share) { return depthDb * breath(share); });
        const double inS = random_.chance(0.5) ? 0.005 : seconds * random_.uniform(0.02, 0.22);
        fadeEdges(clip.samples, inS,
                  random_.chance(0.5) ? 0.005 : seconds * random_.uniform(0.02, 0.3));
        clip.labels.set(Profile::Gesture, "drone");
        return clip;
    }

    /// A whoosh or a riser that ends in a hit is both, so it is labelled as either by turns.
    Clip intoHit() {
        const bool isWhoosh = random_.chance(0.6);
        const double leadS = isWhoosh ? random_.logUniform(0.15, 1.2) : random_.logUniform(1.5, 5);
        Clip clip{isWhoosh ? noise(leadS) : sweep(leadS, climb(random_))};
        applyGainDb(clip.samples, [](double share) { return 35 * (share - 1); });
        Samples ending = boom();
        setRms(ending, random_.decibels(-4, 8));
        mixIn(clip.samples, ending, leadS);
        const std::string_view lead = isWhoosh ? "whoosh" : "riser";
        clip.labels.set(Profile::Gesture, random_.chance(0.5) ? lead : "hit");
        return clip;
    }

private:
    Samples noise(double seconds) {
        Samples samples = material_.steady != nullptr && random_.chance(0.5)
                              ? varispeed(*material_.steady, samplesIn(seconds), flat(0))
                              : Samples();
        setRms(samples, 1);
        mixIn(samples,
              random_.chance(0.2) ? noiseTexture(random_, samplesIn(seconds))
                                  : colouredNoise(random_, samplesIn(seconds)),
              0);
        return samples;
    }

    /// One voice, or several that are slightly out of tune.
    Samples tone(double seconds, double range, const Course& semitones) {
        const std::size_t count = samplesIn(seconds);
        const Instrument instrument =
            material_.steady != nullptr
                ? Instrument(*material_.steady)
                : Instrument(random_, range, random_.chance(0.25) ? 100 : 1500);
        const double offset = material_.steady != nullptr ? -range / 2 : 0;
        const double wobble = random_.chance(0.25) ? random_.uniform(0.2, 1.5) : 0;
        const double turns = 2 * std::numbers::pi * random_.logUniform(4, 25) * seconds;
        Samples samples;
        for (std::size_t left = random_.chance(0.3) ? 3 : 1; left > 0; --left) {
            const double detune = offset + random_.uniform(-0.3, 0.3);
            mixIn(samples,
                  instrument.play(count,
                                  [&](double share) {
                                      return semitones(share) + detune +
                                             wobble * std::sin(turns * share);
                                  }),
                  0);
        }
        setRms(samples, 1);
        return samples;
    }

    Samples bed(double seconds) {
        const double kind = random_.uniform();
        if (material_.steady != nullptr || kind < 0.4) {
            return tone(seconds, 0, flat(0));
        }
        return kind < 0.55 ? hum(random_, seconds) : noise(seconds);
    }

    /// A filter of any kind whose corner moves by `octaves` from `hz`.
    void filterSweep(Samples& samples, double hz, const Course& octaves, bool keepsLevel) {
        const double kind = random_.uniform();
        const double q = random_.logUniform(0.7, 6);
        for (std::size_t left = 1 + random_.below(2); left > 0; --left) {
            filterAlong(samples, [&](double share) -> dsp::Biquad {
                const double at = std::clamp(hz * std::exp2(octaves(share)), 30.0, 18000.0);
                if (kind < 0.85) {
                    return kind < 0.45 ? dsp::Biquad::lowPass(at, left > 1 ? 0.7 : q)
                                       : dsp::Biquad::bandPass(at, q);
                }
                return dsp::Biquad::highPass(at, left > 1 ? 0.7 : q);
            });
        }
        if (keepsLevel) {
            evenOut(samples);
        }
        setRms(samples, 1);
    }

    /// Pitch, brightness or both follow `height`, from 0 to 1, at a level that is about even.
    Samples sweep(double seconds, const Course& height) {
        const double range = random_.logUniform(6, material_.steady != nullptr ? 30 : 60);
        const Course semitones = [&](double share) { return range * height(share); };
        const double octaves = random_.uniform(1.5, 6.5);
        const double lowestHz = random_.logUniform(60, 16000 / std::exp2(octaves));
        const Course opening = [&](double share) { return octaves * height(share); };
        // A short sweep of noise would pass for an explosion, or for a whoosh.
        const double kind = random_.uniform(0, seconds < 0.9 ? 0.5 : 1);
        if (kind < 0.15 && material_.steady == nullptr) {
            return chipTone(random_, seconds, range, semitones);
        }
        if (kind < 0.45) {
            return tone(seconds, range, semitones);
        }
        Samples samples = kind < 0.53 ? Instrument::voiceAt(random_, random_.logUniform(45, 200))
                                            .play(samplesIn(seconds), flat(0))
                                      : noise(seconds);
        const Samples dry = samples;
        filterSweep(samples, lowestHz, opening, true);
        if (random_.chance(0.3)) {
            mixIn(samples, dry, 0, random_.decibels(-25, -6));
        }
        return kind < 0.8 ? samples : layered(samples, tone(seconds, range, semitones));
    }

    /// Gates a sound at times, at a rate that is even or follows `speed`. Returns whether it did.
    bool addPulses(Samples& samples, bool mustMove, const Course& speed) {
        if (!mustMove && (lengthS(samples) < 1 || !random_.chance(0.25))) {
            return false;
        }
        const double slowestHz =
            random_.logUniform(std::max(1.5, 5 / lengthS(samples)), mustMove ? 6 : 14);
        const double octaves = mustMove || random_.chance(0.4)
                                   ? random_.uniform(1.4, std::max(1.5, std::log2(35 / slowestHz)))
                                   : 0;
        addPulse(
            random_, samples,
            [&](double share) { return slowestHz * std::exp2(octaves * speed(share)); }, 8);
        return true;
    }

    /// An explosion or a cinematic impact: it may hold for a moment, rumble, and scatter debris.
    Samples boom() {
        const double seconds = random_.logUniform(0.2, 7);
        Samples samples = random_.chance(0.15) ? chipNoise(random_, seconds) : noise(seconds);
        if (const double kind = random_.uniform(); kind < 0.5) {
            dampHighs(random_, samples);
        } else if (kind < 0.8) {
            const double octaves = random_.uniform(1, 4);
            filterAlong(samples, [&, hz = random_.logUniform(800, 12000)](double share) {
                return dsp::Biquad::lowPass(hz * std::exp2(-octaves * share), 0.8);
            });
        }
        setRms(samples, 1);
        if (random_.chance(0.5)) {
            const double drop = random_.uniform(0, 24);
            const double speed = seconds * random_.logUniform(4, 40);
            const Samples thump = Instrument::sineAt(random_.logUniform(35, 90))
                                      .play(samples.size(), [=](double share) {
                                          return drop * std::exp(-speed * share);
                                      });
            mixIn(samples, thump, 0, random_.decibels(-10, 8));
        }
        const double hold =
            random_.chance(0.5) ? 0 : random_.uniform(0, std::min(0.65, 0.9 / seconds));
        const double bend = random_.logUniform(0.55, 1.8);
        const double lossDb = random_.uniform(30, 60);
        applyGainDb(samples, [=](double share) {
            return -lossDb * std::pow(std::max(share - hold, 0.0) / (1 - hold), bend);
        });
        ripple(samples, 5);
        fadeEdges(samples, random_.logUniform(0.0005, std::min(0.06, 0.04 * seconds)),
                  0.1 * seconds);
        for (std::size_t left = random_.chance(0.35) ? random_.below(12) : 0; left > 0; --left) {
            const double at = random_.uniform(0.03, 0.8);
            const Samples piece = strike(random_, random_.logUniform(0.005, 0.06));
            mixIn(samples, piece, at * seconds, random_.decibels(-12 - 30 * at, -25 * at));
        }
        return samples;
    }

    /// A bass drum. Its pitch drops at once, and its level may hold as if compressed.
    Samples kick() {
        const double seconds = random_.logUniform(0.15, 1.5);
        const double drop = random_.uniform(8, 40);
        const double speed = seconds * random_.logUniform(15, 70);
        Samples samples = Instrument::sineAt(random_.logUniform(38, 110))
                              .play(samplesIn(seconds),
                                    [=](double share) { return drop * std::exp(-speed * share); });
        const double bend = random_.logUniform(0.8, seconds < 0.6 ? 6 : 2);
        applyGainDb(samples, [=](double share) { return -45 * std::pow(share, bend); });
        const Samples beater = strike(random_, random_.logUniform(0.003, 0.04));
        mixIn(samples, beater, 0, random_.decibels(-25, 0));
        return samples;
    }

    Samples layered(Samples first, Samples second) {
        setRms(first, 1);
        setRms(second, random_.decibels(-10, 5));
        mixIn(first, second, 0);
        return first;
    }

    void ripple(Samples& samples, double deepestDb) {
        const double depthDb = random_.chance(0.4) ? 0 : random_.uniform(0, deepestDb);
        const Course course =
            wander(random_, std::max(random_.logUniform(3, 40) * lengthS(samples), 5.0));
        applyGainDb(samples, [&](double share) { return depthDb * course(share); });
    }

    learning::Random& random_;
    const RawMaterial& material_;
};

/// At times an alarm, an insect, a loop or a laser, as suits the profile; or else no samples.
Clip electronicSound(learning::Random& random, Profile wanted) {
    Clip clip;
    if (wanted == Profile::Iteration || (wanted == Profile::Kind && random.chance(0.25))) {
        const bool isGrain = random.chance(0.35);
        const double periodS =
            isGrain ? random.logUniform(0.027, 0.11) : random.logUniform(0.145, 1.2);
        clip.samples = random.chance(0.55) ? alarm(random, periodS) : insect(random, periodS);
        clip.labels.set(Profile::Iteration, isGrain ? "grain" : "repetition");
        return clip;
    }
    if (wanted == Profile::Dynamic && random.chance(0.3)) {
        clip.samples =
            random.chance(0.5) ? musicalLoop(random) : alarm(random, random.logUniform(0.1, 1));
        clip.labels.set(Profile::Dynamic, "stable");
        return clip;
    }
    if (wanted != Profile::Dynamic && random.chance(wanted == Profile::Melodic ? 0.4 : 0.03)) {
        clip.samples = laser(random);
        clip.labels.set(Profile::Melodic, "down");
        clip.labels.set(Profile::Gesture,
                        lengthS(clip.samples) < 0.25 && random.chance(0.5) ? "hit" : "downer");
        return clip;
    }
    return clip;
}

} // namespace

Clip designedSound(learning::Random& random, const RawMaterial& material, Profile wanted) {
    Clip clip = electronicSound(random, wanted);
    if (!clip.samples.empty()) {
        return clip;
    }
    Designer designer(random, material);
    const double kind = random.uniform() * (wanted == Profile::Melodic ? 0.46 : 1);
    if (wanted == Profile::Dynamic || kind < 0.26) {
        return designer.riser();
    }
    if (kind < 0.46) {
        return designer.downer();
    }
    if (kind < 0.83) {
        clip.samples = kind < 0.65 ? designer.whoosh(random.logUniform(0.03, 4)) : designer.hit();
        clip.labels.set(Profile::Gesture, kind < 0.65 ? "whoosh" : "hit");
        return clip;
    }
    return kind < 0.95 ? designer.drone() : designer.intoHit();
}

Samples whoosh(learning::Random& random, double leadS, const RawMaterial& material) {
    return Designer(random, material).whoosh(leadS);
}

} // namespace sonomorph::training
