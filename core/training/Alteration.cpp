#include "core/training/Alteration.h"

#include "core/dsp/VectorMath.h"
#include "core/training/Studio.h"

#include <algorithm>

namespace sonomorph {
namespace {

void swapClasses(Labels& labels, Profile profile, std::string_view first, std::string_view second) {
    if (labels.is(profile, first)) {
        labels.set(profile, second);
    } else if (labels.is(profile, second)) {
        labels.set(profile, first);
    }
}

void reverse(Clip& clip) {
    std::ranges::reverse(clip.samples);
    swapClasses(clip.labels, Profile::Dynamic, "ascending", "descending");
    swapClasses(clip.labels, Profile::Melodic, "up", "down");
}

void changeSpeed(Dice& dice, Clip& clip) {
    // A pulse near 8 a second would change its class.
    const bool isPulse = clip.labels.is(Profile::Iteration, "grain") ||
                         clip.labels.is(Profile::Iteration, "repetition");
    const double range = isPulse ? 1.5 : 4;
    const double semitones = dice.uniform(-range, range);
    const double count = static_cast<double>(clip.samples.size()) / std::exp2(semitones / 12);
    clip.samples = varispeed(clip.samples, static_cast<std::size_t>(count) + 1,
                             [=](double /*share*/) { return semitones; });
}

void putInRoom(Dice& dice, Clip& clip) {
    double longestS = 1.5;
    double wettestDb = -3;
    if (clip.labels.classes[Profile::Dynamic]) {
        const bool isHit = clip.labels.is(Profile::Dynamic, "impulsive");
        longestS = isHit ? 0.6 : std::clamp(0.4 * lengthS(clip.samples), 0.16, 1.2);
        wettestDb = isHit ? -16 : -8;
    }
    const double decayS = dice.logUniform(0.15, longestS);
    addReverb(dice, clip.samples, decayS, dice.decibels(-26, wettestDb));
}

void surroundWithNoise(Dice& dice, Samples& samples) {
    const float peak = peakOf(samples);
    samples.insert(samples.begin(), samplesIn(dice.uniform(0, 0.3)), 0.0F);
    samples.resize(samples.size() + samplesIn(dice.uniform(0, 0.5)));
    const Samples noise = colouredNoise(dice, samples.size());
    addScaled(noise, peak * dice.decibels(-70, -42), samples);
}

} // namespace

Clip alteredCopy(Dice& dice, Clip clip) {
    if (dice.chance(clip.labels.is(Profile::Dynamic, "impulsive") ? 0.1 : 0.4)) {
        reverse(clip);
    }
    if (dice.chance(0.5)) {
        changeSpeed(dice, clip);
    }
    if (dice.chance(0.7)) {
        equalise(dice, clip.samples, clip.labels.classes[Profile::Dynamic] ? 5 : 9);
    }
    if (dice.chance(0.3)) {
        putInRoom(dice, clip);
    }
    if (dice.chance(0.3)) {
        surroundWithNoise(dice, clip.samples);
    }
    return clip;
}

} // namespace sonomorph
