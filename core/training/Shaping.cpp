#include "core/training/Shaping.h"

#include "core/analysis/morphology/ProfileModels.h"
#include "core/training/Courses.h"
#include "core/training/Designed.h"
#include "core/training/Electronic.h"
#include "core/training/Lifelike.h"
#include "core/training/Sources.h"
#include "core/training/Surfaces.h"

#include <algorithm>
#include <numbers>

namespace sonomorph::training {
namespace {

constexpr double slowestGrainS = 0.125;
constexpr double fullTurn = 2 * std::numbers::pi;

class Shaper {
public:
    Shaper(learning::Random& random, const RawMaterial& material)
        : random_(random), material_(material) {}

    std::string_view anyClass(morphology::Profile profile, std::size_t among) {
        return morphology::infoOf(profile).classes[random_.below(among)].name;
    }

    Samples dynamic(std::string_view name) {
        if (name == "impulsive") {
            return impulse();
        }
        if (name == "complex" && random_.chance(0.6)) {
            return random_.chance(0.3) ? babble() : clatter(2 + random_.below(6), 0.18);
        }
        const double seconds = random_.logUniform(name == "stable" ? 0.19 : 0.5, 4);
        if ((name == "descending" || name == "ascending") && random_.chance(0.3)) {
            return decay(name == "ascending");
        }
        if (name == "descending" && random_.chance(0.12)) {
            const double delayS = random_.logUniform(0.12, 0.4);
            Samples samples = element(delayS, false);
            addEchoes(samples, delayS, random_.decibels(-8, -3));
            return samples;
        }
        const double kind = random_.uniform();
        Samples samples;
        if (kind < (name == "stable" ? 0.3 : 0.15) && seconds > 0.6 && name != "complex") {
            const double longestS = seconds / (name == "stable" ? 3.5 : 7);
            samples = train(random_.logUniform(std::max(0.03, longestS / 8), longestS), seconds);
        } else {
            samples =
                melody(kind < 0.6 ? "stable" : anyClass(morphology::Profile::Melodic, 5), seconds);
            flutter(samples, name == "stable" ? 4 : 3);
        }
        applyGainDb(samples, levelCourse(random_, name, std::min(48.0, 45 * seconds)));
        return samples;
    }

    Samples melodic(std::string_view name) {
        if (name == "complex" && random_.chance(0.45)) {
            return medley();
        }
        if (random_.chance(0.12)) {
            return cry(random_, name);
        }
        if (name == "stable" && random_.chance(0.36)) {
            return random_.chance(0.75) ? impact(random_) : rumble(random_);
        }
        if (name == "stable" && random_.chance(0.3)) {
            if (random_.chance(0.7)) {
                return hitOf(random_.logUniform(0.03, 1));
            }
            const double seconds = random_.uniform(1.5, 3);
            return train(random_.logUniform(0.04, 0.6), seconds, true);
        }
        Samples samples = melody(name, random_.logUniform(name == "complex" ? 0.4 : 0.09, 4));
        if (random_.chance(0.15) && lengthS(samples) > 0.4) {
            chop(samples, lengthS(samples) / random_.logUniform(7, 40));
        }
        flutter(samples, 4);
        const std::string_view dynamicClass =
            random_.chance(0.08) ? "complex" : anyClass(morphology::Profile::Dynamic, 4);
        applyGainDb(samples, levelCourse(random_, dynamicClass, name == "stable" ? 45 : 24));
        if (dynamicClass == "descending" && random_.chance(0.5)) {
            dampHighs(random_, samples);
            addBackground(samples, strike(random_, 0.01), -10, 5);
        }
        if (random_.chance(0.25)) {
            addBackground(samples, colouredNoise(random_, samples.size()), -35, -10);
        }
        return samples;
    }

    Samples iteration(std::string_view name) {
        if (name == "none") {
            return unrepeated();
        }
        const bool isGrain = name == "grain";
        const double periodS =
            isGrain ? random_.logUniform(0.026, 0.115) : random_.logUniform(0.14, 1.4);
        const double cycles = isGrain
                                  ? random_.logUniform(7, 6 / periodS)
                                  : std::floor(random_.logUniform(4, std::max(5.5, 4.5 / periodS)));
        Samples samples;
        if (random_.chance(0.3)) {
            samples = melody(random_.chance(0.7) ? "stable" : "up", periodS * (cycles + 0.3));
            chop(samples, periodS);
        } else {
            samples = train(periodS, periodS * cycles);
        }
        if (random_.chance(0.3)) {
            applyGainDb(samples,
                        levelCourse(random_, anyClass(morphology::Profile::Dynamic, 4), 18));
        }
        if (random_.chance(0.35)) {
            addBackground(samples, noiseTexture(random_, samples.size()), -25, 0);
        }
        return samples;
    }

    Samples series() {
        const double periodS = random_.logUniform(0.25, 1.2);
        return train(periodS, periodS * random_.uniform(2, 7));
    }

    /// Several gestures in a row, as in a file of takes.
    Samples takes() {
        Samples samples;
        for (std::size_t left = 2 + random_.below(4); left > 0; --left) {
            Samples take = random_.chance(0.5) ? impact(random_)
                                               : whoosh(random_, random_.logUniform(0.05, 0.5), {});
            setRms(take, random_.decibels(-5, 0));
            mixIn(samples, take, lengthS(samples) + random_.uniform(0.05, 0.6));
        }
        return samples;
    }

private:
    Samples texture(std::size_t count) {
        return material_.steady != nullptr ? Instrument(*material_.steady).play(count, flat(0))
                                           : noiseTexture(random_, count);
    }

    Samples hitOf(double decayS) {
        if (material_.hit == nullptr) {
            return strike(random_, decayS);
        }
        Samples samples = *material_.hit;
        setRms(samples, 0.3F);
        return samples;
    }

    /// An even level, in the melodic class: a glide, a run of notes, or a sweep in noise.
    Samples melody(std::string_view name, double seconds) {
        const std::size_t count = samplesIn(seconds);
        const double kind = random_.uniform();
        if (kind < (name == "stable" ? 0.45 : 0.28)) {
            Samples samples = texture(count);
            if (name != "stable" || kind < 0.15) {
                const PitchCourse move = pitchCourse(random_, name, seconds < 0.4 ? 7 : 4.5);
                sweepResonance(random_, samples, move.semitones, move.range);
            }
            return samples;
        }
        const PitchCourse move = pitchCourse(random_, name, seconds < 0.2 ? 5 : 3.3);
        const bool isRecorded = material_.steady != nullptr && name == "stable";
        const Instrument instrument =
            isRecorded ? Instrument(*material_.steady) : Instrument(random_, move.range + 3);
        if (kind > 0.7 && seconds > 0.3 && name != "complex") {
            return notes(instrument, move, seconds, name.find('-') != std::string_view::npos);
        }
        const double depth = random_.chance(0.3) ? random_.uniform(0.1, 0.9) : 0;
        const double turns = random_.logUniform(4, 14) * seconds;
        return instrument.play(count, [&](double share) {
            return move.semitones(share) +
                   (turns > 3 ? depth * std::sin(fullTurn * turns * share) : 0);
        });
    }

    Samples notes(const Instrument& instrument, const PitchCourse& move, double seconds,
                  bool hasTurn) {
        const auto fewest =
            static_cast<std::size_t>(std::max(move.range / 9, 1.0) * (hasTurn ? 2 : 1)) + 1;
        const std::size_t count = (fewest + random_.below(6)) | (hasTurn ? 1U : 0U);
        const double stepS = seconds / static_cast<double>(count);
        const double held = random_.chance(0.5) ? 1 : random_.uniform(0.5, 2.5);
        const double lossDb =
            held > 1 ? held * random_.uniform(8, 25) : random_.logUniform(0.5, 25);
        const double scoop = random_.chance(0.15) ? random_.uniform(-3, 3) : 0;
        const double stray = count > 5 && random_.chance(0.3) ? std::min(move.range / 5, 3.0) : 0;
        const double unevenness = random_.chance(0.5) ? 0 : 0.25;
        Samples samples;
        for (std::size_t index = 0; index < count; ++index) {
            const auto place = static_cast<double>(index);
            const double pitch = move.semitones(place / static_cast<double>(count - 1)) +
                                 (move.range > 2 ? random_.uniform(-stray, stray) : 0);
            Samples note = instrument.play(samplesIn(stepS * held), [=](double share) {
                return pitch + (move.range > 4 ? scoop * share : 0);
            });
            applyGainDb(note, [=](double share) { return -lossDb * share; });
            fadeEdges(note, 0.004, 0.008);
            const double atS = stepS * (place + random_.uniform(0, unevenness));
            mixIn(samples, note, atS, random_.decibels(-2, 2));
        }
        return samples;
    }

    Samples impulse() {
        if (material_.hit != nullptr || random_.chance(0.6)) {
            Samples samples = hitOf(random_.logUniform(0.006, 0.16));
            if (random_.chance(0.3) && material_.hit == nullptr) {
                // A latch, or a heel and a toe.
                const Samples second = strike(random_, random_.logUniform(0.004, 0.04));
                const double atS = random_.uniform(0.01, 0.11);
                mixIn(samples, second, atS, random_.decibels(-15, 8));
            }
            return samples;
        }
        const std::string_view melodicClass = anyClass(morphology::Profile::Melodic, 3);
        Samples samples = melody(melodicClass, random_.logUniform(0.025, 0.16));
        applyGainDb(
            samples,
            levelCourse(
                random_,
                morphology::infoOf(morphology::Profile::Dynamic).classes[1 + random_.below(3)].name,
                40));
        return samples;
    }

    /// A natural decay, at times with a quicker first stage.
    Samples decay(bool isReversed) {
        Samples samples = strike(random_, random_.logUniform(0.38, 1.6));
        if (random_.chance(0.4)) {
            const Samples contact = strike(random_, random_.logUniform(0.01, 0.1));
            mixIn(samples, contact, 0, random_.decibels(-8, 2));
        }
        flutter(samples, 3);
        if (isReversed) {
            std::ranges::reverse(samples);
        }
        return samples;
    }

    Samples element(double periodS, bool isHit) {
        if (isHit || material_.hit != nullptr || random_.chance(0.6)) {
            // The strokes of a roll ring into each other.
            const double longest = periodS < slowestGrainS ? 3 : 1.2;
            return hitOf(std::min(periodS * random_.logUniform(0.04, longest), 0.5));
        }
        const std::string_view melodicClass = anyClass(morphology::Profile::Melodic, 5);
        Samples samples =
            melody(melodicClass, std::max(periodS * random_.uniform(0.2, 0.85), 0.008));
        applyGainDb(samples, levelCourse(random_, anyClass(morphology::Profile::Dynamic, 4), 30));
        fadeEdges(samples, 0.002, 0.003);
        return samples;
    }

    /// An element again and again, as evenly as a machine or as loosely as an animal.
    Samples train(double periodS, double seconds, bool isOfHits = false) {
        const bool isLoose = random_.chance(0.55);
        const double jitter = isLoose ? random_.uniform(0, 0.22) : 0.005;
        const double drift = isLoose && random_.chance(0.4) ? random_.uniform(-0.18, 0.18) : 0;
        const double scatterDb = isLoose ? random_.uniform(0, 4) : 0.5;
        const Samples first = element(periodS, isOfHits);
        const Samples second =
            isLoose && !isOfHits && random_.chance(0.3) ? element(periodS, false) : first;
        const double detune = isLoose ? random_.uniform(0, 0.7) : 0;
        Samples samples;
        double atS = 0;
        for (long index = 0; index < std::lround(seconds / periodS); ++index) {
            const double pitch = random_.uniform(-detune, detune);
            const Samples& source = index % 2 == 0 ? first : second;
            const Samples one =
                varispeed(source,
                          static_cast<std::size_t>(static_cast<double>(source.size()) /
                                                   std::exp2(pitch / 12)),
                          flat(pitch));
            mixIn(samples, one, atS, random_.decibels(-scatterDb, scatterDb));
            atS +=
                periodS * (1 + drift * (2 * atS / seconds - 1) + random_.uniform(-jitter, jitter));
        }
        return samples;
    }

    /// Phrases of syllables that all differ in length, pitch and level, as in speech or a clatter.
    Samples babble() {
        const double seconds = random_.logUniform(1.2, 12);
        Samples samples;
        for (double atS = 0; atS < seconds;) {
            const double syllableS = random_.logUniform(0.05, 0.45);
            Samples syllable = random_.chance(0.25)
                                   ? texture(samplesIn(syllableS))
                                   : melody(anyClass(morphology::Profile::Melodic, 5), syllableS);
            setRms(syllable, 1);
            fadeEdges(syllable, 0.2 * syllableS, 0.3 * syllableS);
            mixIn(samples, syllable, atS, random_.decibels(-12, 0));
            atS += syllableS + (random_.chance(0.15) ? random_.logUniform(0.15, 0.9)
                                                     : random_.uniform(-0.02, 0.05));
        }
        return samples;
    }

    /// Hits at uneven times, and so no repetition however many they are.
    Samples clatter(std::size_t count, double shortestGapS) {
        const double gapS = random_.logUniform(shortestGapS, 0.4);
        const bool areAlike = random_.chance(0.4);
        Samples hit;
        Samples samples;
        double atS = 0;
        bool isLate = random_.chance(0.5);
        for (std::size_t index = 0; index < count; ++index) {
            if (hit.empty() || !areAlike) {
                hit = hitOf(gapS * random_.logUniform(0.08, 1));
            }
            mixIn(samples, hit, atS, random_.decibels(count > 3 ? -14 : -7, 0));
            atS += gapS * (isLate ? random_.logUniform(2.2, 5) : random_.logUniform(0.7, 1.6));
            isLate = random_.chance(isLate ? 0.25 : 0.6);
        }
        return samples;
    }

    /// A pitch that moves in no one direction: syllables, a tune, chirps, or dissimilar hits.
    Samples medley() {
        const double kind = random_.uniform();
        if (kind < 0.55) {
            return kind < 0.2 ? babble() : tune(random_);
        }
        const double stepS = random_.logUniform(0.1, 0.6);
        Samples samples;
        const Samples chirp =
            kind < 0.7 ? melody(random_.chance(0.5) ? "up" : "down", stepS) : Samples();
        double atS = 0;
        for (std::size_t left = (chirp.empty() ? 2 : 3) + random_.below(4); left > 0; --left) {
            Samples piece = chirp;
            if (chirp.empty()) {
                piece = colouredNoise(random_, samplesIn(stepS * random_.uniform(0.5, 1.5)));
                sweepResonance(random_, piece, flat(0), 0);
                applyGainDb(piece, levelCourse(random_, "descending", 35));
            }
            mixIn(samples, piece, atS, random_.decibels(-8, 0));
            atS += stepS * random_.uniform(1, 1.4);
        }
        return samples;
    }

    Samples unrepeated() {
        if (random_.chance(0.2)) {
            Samples samples = clatter(2 + random_.below(9), 0.02);
            if (random_.chance(0.4)) {
                addBackground(samples, noiseTexture(random_, samples.size()), -25, -5);
            }
            return samples;
        }
        if (random_.chance(0.1)) {
            return surfaceSound(random_, true, false);
        }
        if (random_.chance(0.15)) {
            return random_.chance(0.5) ? impact(random_) : hum(random_, random_.logUniform(0.8, 5));
        }
        if (random_.chance(0.15)) {
            return babble();
        }
        const double kind = random_.uniform();
        if (kind < 0.22) {
            // Two or three are not yet a repetition.
            const double periodS = random_.logUniform(0.05, 0.9);
            return train(periodS, periodS * (random_.chance(0.35) ? 2 : 3));
        }
        if (kind < 0.38) {
            return hitOf(random_.logUniform(0.01, 1.2));
        }
        const double seconds = random_.logUniform(0.15, 5);
        Samples samples = texture(samplesIn(seconds));
        if (kind > 0.62) {
            // The cycles of a bass note show in the envelopes, but are heard as pitch.
            const bool isBass = random_.chance(0.45);
            const PitchCourse move = pitchCourse(
                random_, random_.chance(0.6) ? "stable" : anyClass(morphology::Profile::Melodic, 5),
                3);
            samples = Instrument(random_, move.range, isBass ? 100 : 2500)
                          .play(samples.size(), move.semitones);
            equalise(random_, samples, 12);
            if (random_.chance(0.5)) {
                addTremolo(samples);
            }
        }
        flutter(samples, 6);
        applyGainDb(samples, levelCourse(random_, anyClass(morphology::Profile::Dynamic, 4), 45));
        return samples;
    }

    /// Gates the level once per period.
    void chop(Samples& samples, double periodS) {
        addPulse(random_, samples, flat(1 / periodS), periodS > slowestGrainS ? 13 : 7);
    }

    /// A player's tremolo, too shallow to separate one cycle from the next.
    void addTremolo(Samples& samples) {
        const double cycles = random_.uniform(3, 7.5) * lengthS(samples);
        const double swingDb = random_.uniform(0.5, 4.5);
        applyGainDb(samples,
                    [=](double share) { return swingDb * std::sin(fullTurn * cycles * share); });
    }

    /// Adds the small random level changes of any real sound.
    void flutter(Samples& samples, double deepestDb) {
        const double depthDb = random_.chance(0.4) ? 0 : random_.uniform(0, deepestDb);
        const Course course =
            wander(random_, std::max(random_.logUniform(1, 25) * lengthS(samples), 3.0));
        applyGainDb(samples, [&](double share) { return depthDb * course(share); });
    }

    void addBackground(Samples& samples, const Samples& background, double lowDb, double highDb) {
        setRms(samples, 1);
        mixIn(samples, background, 0, random_.decibels(lowDb, highDb));
    }

    learning::Random& random_;
    const RawMaterial& material_;
};

Clip shapeOfAnyClass(learning::Random& random, morphology::Profile profile,
                     const RawMaterial& material) {
    Shaper shaper(random, material);
    std::string_view name = shaper.anyClass(profile, morphology::infoOf(profile).classes.size());
    // Oversample this class: it is the commonest and the most varied in real libraries.
    if (profile == morphology::Profile::Melodic && random.chance(0.2)) {
        name = "stable";
    }
    Clip clip;
    clip.labels.set(profile, name);
    if (profile == morphology::Profile::Dynamic) {
        clip.samples = shaper.dynamic(name);
    } else if (profile == morphology::Profile::Surface) {
        clip.samples = surfaceSound(random, name == "rough", random.chance(0.35));
    } else {
        clip.samples =
            profile == morphology::Profile::Melodic ? shaper.melodic(name) : shaper.iteration(name);
    }
    fadeEdges(clip.samples, 0.001, 0.004);
    return clip;
}

Samples anyEffect(learning::Random& random, const RawMaterial& material) {
    const double kind = random.uniform();
    if (kind > 0.85) {
        return Shaper(random, material).melodic("complex");
    }
    if (kind > 0.55 || material.hit != nullptr || material.steady != nullptr) {
        const morphology::Profile profile = morphology::modelledProfiles[random.below(3)];
        return shapeOfAnyClass(random, profile, material).samples;
    }
    if (kind > 0.38) {
        return ambience(random);
    }
    const std::span<const morphology::ProfileClass> classes =
        morphology::infoOf(morphology::Profile::Melodic).classes;
    Samples samples =
        cry(random, random.chance(0.5) ? "up-down" : classes[random.below(classes.size())].name);
    if (random.chance(0.25)) {
        // A last gasp.
        Samples gasp = cry(random, "down");
        gasp.resize(std::min(gasp.size(), samples.size() / 2));
        fadeEdges(gasp, 0.02, 0.08);
        const double atS = lengthS(samples) + random.uniform(0, 0.3);
        mixIn(samples, gasp, atS, random.decibels(-15, 0));
    }
    return samples;
}

/// A sound that makes no gesture: a clatter, a tune, a cry, a slow train, a beep or a loop.
Samples shapeless(learning::Random& random) {
    const RawMaterial none;
    Shaper shaper(random, none);
    switch (random.below(9)) {
    case 0:
    case 1:
        return shaper.dynamic("complex");
    case 2:
        return shaper.melodic("complex");
    case 3:
        return cry(random, std::array{"up-down", "complex", "stable"}[random.below(3)]);
    case 4:
        return shaper.takes();
    case 5:
        return musicalLoop(random);
    case 6:
        return alarm(random, random.logUniform(0.2, 1));
    case 7:
        return shaper.series();
    default:
        break;
    }
    const PitchCourse move = pitchCourse(random, random.chance(0.6) ? "stable" : "up-down", 5);
    Samples beep = Instrument(random, move.range)
                       .play(samplesIn(random.logUniform(0.08, 0.8)), move.semitones);
    applyGainDb(beep,
                levelCourse(random, random.chance(0.7) ? "stable" : "ascending-descending", 30));
    return beep;
}

} // namespace

Clip shapeClip(learning::Random& random, morphology::Profile profile, const RawMaterial& material) {
    const bool isSynthetic = material.hit == nullptr && material.steady == nullptr;
    Clip clip;
    if (profile == morphology::Profile::Kind) {
        const double kind = isSynthetic ? random.uniform() : 1;
        clip.labels.set(profile, kind < 0.2 ? "music" : "effect");
        if (kind < 0.2) {
            clip.samples = musicalLoop(random);
        } else {
            clip.samples =
                kind < 0.42 ? designedSound(random, material).samples : anyEffect(random, material);
        }
        return clip;
    }
    if (profile == morphology::Profile::Gesture && isSynthetic && random.chance(0.2)) {
        clip.samples = shapeless(random);
        clip.labels.set(profile, "none");
        return clip;
    }
    const bool canBeDesigned = profile != morphology::Profile::Surface && material.hit == nullptr;
    if (profile != morphology::Profile::Gesture && (!canBeDesigned || random.chance(0.75))) {
        return shapeOfAnyClass(random, profile, material);
    }
    while (!clip.labels.classes[profile]) {
        Clip designed = designedSound(random, material, profile);
        clip.samples = std::move(designed.samples);
        clip.labels.classes[profile] = designed.labels.classes[profile];
    }
    return clip;
}

} // namespace sonomorph::training
