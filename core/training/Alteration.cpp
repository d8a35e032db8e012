#include "core/training/Alteration.h"

#include "core/dsp/VectorMath.h"
#include "core/training/Studio.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

void swapClasses(Labels& labels, morphology::Profile profile, std::string_view first,
                 std::string_view second) {
    if (labels.is(profile, first)) {
        labels.set(profile, second);
    } else if (labels.is(profile, second)) {
        labels.set(profile, first);
    }
}

void reverse(Clip& clip) {
    std::ranges::reverse(clip.samples);
    swapClasses(clip.labels, morphology::Profile::Dynamic, "ascending", "descending");
    swapClasses(clip.labels, morphology::Profile::Melodic, "up", "down");
}

void changeSpeed(learning::Random& random, Clip& clip) {
    // A pulse near 8 a second would change its class.
    const bool isPulse = clip.labels.is(morphology::Profile::Iteration, "grain") ||
                         clip.labels.is(morphology::Profile::Iteration, "repetition");
    const double range = isPulse ? 1.5 : 4;
    const double semitones = random.uniform(-range, range);
    const double count = static_cast<double>(clip.samples.size()) / std::exp2(semitones / 12);
    clip.samples = varispeed(clip.samples, static_cast<std::size_t>(count) + 1,
                             [=](double /*share*/) { return semitones; });
}

void putInRoom(learning::Random& random, Clip& clip) {
    double longestS = 1.5;
    double wettestDb = -3;
    if (clip.labels.classes[morphology::Profile::Dynamic]) {
        const bool isHit = clip.labels.is(morphology::Profile::Dynamic, "impulsive");
        longestS = isHit ? 0.6 : std::clamp(0.4 * lengthS(clip.samples), 0.16, 1.2);
        wettestDb = isHit ? -16 : -8;
    }
    const double decayS = random.logUniform(0.15, longestS);
    addReverb(random, clip.samples, decayS, random.decibels(-26, wettestDb));
}

void surroundWithNoise(learning::Random& random, Samples& samples) {
    const float peak = dsp::peakOf(samples);
    samples.insert(samples.begin(), samplesIn(random.uniform(0, 0.3)), 0.0F);
    samples.resize(samples.size() + samplesIn(random.uniform(0, 0.5)));
    const Samples noise = colouredNoise(random, samples.size());
    dsp::addScaled(noise, peak * random.decibels(-70, -42), samples);
}

} // namespace

Clip alteredCopy(learning::Random& random, Clip clip) {
    if (random.chance(clip.labels.is(morphology::Profile::Dynamic, "impulsive") ? 0.1 : 0.4)) {
        reverse(clip);
    }
    if (random.chance(0.5)) {
        changeSpeed(random, clip);
    }
    if (random.chance(0.7)) {
        equalise(random, clip.samples, clip.labels.classes[morphology::Profile::Dynamic] ? 5 : 9);
    }
    if (random.chance(0.3)) {
        putInRoom(random, clip);
    }
    if (random.chance(0.3)) {
        surroundWithNoise(random, clip.samples);
    }
    return clip;
}

} // namespace sonomorph::training
