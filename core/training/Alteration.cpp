#include "core/training/Alteration.h"

#include "core/signal/audio/Resampler.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/training/Courses.h"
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
    // An effect stays an effect at any speed, while words and music soon sound unnatural.
    const double widestSemitones = clip.labels.is(morphology::Profile::Kind, "effect") ? 8 : 4;
    // A pulse near 8 a second would change its class.
    const bool isPulse = clip.labels.is(morphology::Profile::Iteration, "grain") ||
                         clip.labels.is(morphology::Profile::Iteration, "repetition");
    const double range = isPulse ? 1.5 : widestSemitones;
    const double semitones = random.uniform(-range, range);
    const double count = static_cast<double>(clip.samples.size()) / std::exp2(semitones / 12);
    clip.samples = varispeed(clip.samples, static_cast<std::size_t>(count) + 1, flat(semitones));
}

void putInRoom(learning::Random& random, Clip& clip) {
    const Labels& labels = clip.labels;
    double longestS = 1.5;
    double driestDb = -26;
    double wettestDb = -3;
    // A long room leaves these as they are, since a sound that stops is judged without its tail.
    const bool stops =
        lengthS(clip.samples) > 0.8 && (labels.is(morphology::Profile::Dynamic, "ascending") ||
                                        labels.is(morphology::Profile::Dynamic, "stable"));
    if (labels.classes[morphology::Profile::Gesture]) {
        longestS = 5;
        driestDb = -18;
        wettestDb = 0;
    } else if (stops ||
               (labels.classes[morphology::Profile::Melodic] && lengthS(clip.samples) > 1)) {
        longestS = 4;
        driestDb = -20;
        wettestDb = -7;
    } else if (labels.classes[morphology::Profile::Dynamic]) {
        const bool isHit = labels.is(morphology::Profile::Dynamic, "impulsive");
        longestS = isHit ? 0.6 : std::clamp(0.4 * lengthS(clip.samples), 0.16, 1.2);
        wettestDb = isHit ? -16 : -8;
    }
    if (labels.classes[morphology::Profile::Surface]) {
        wettestDb = -10;
    }
    const double decayS = random.logUniform(std::max(0.15, longestS / 10), longestS);
    addReverb(random, clip.samples, decayS, random.decibels(driestDb, wettestDb));
}

void surroundWithNoise(learning::Random& random, Samples& samples) {
    const float peak = dsp::peakOf(samples);
    samples.insert(samples.begin(), samplesIn(random.uniform(0, 0.3)), 0.0F);
    samples.resize(samples.size() + samplesIn(random.uniform(0, 0.5)));
    const Samples noise = colouredNoise(random, samples.size());
    dsp::addScaled(noise, peak * random.decibels(-70, -42), samples);
}

Samples resampled(std::span<const float> samples, double fromHz, double toHz) {
    audio::Resampler resampler(fromHz, toHz, 1);
    const std::span<const float> most = resampler.push(samples);
    Samples all(most.begin(), most.end());
    std::ranges::copy(resampler.finish(), std::back_inserter(all));
    return all;
}

/// Simulates, at random, a hall, a radio, a limiter, a codec and a low sample rate.
void sendThroughChannel(learning::Random& random, Samples& samples) {
    if (random.chance(0.12)) {
        const double decayS = random.uniform(0.5, 2);
        addReverb(random, samples, decayS, random.decibels(-12, 0));
    }
    if (random.chance(0.12)) {
        // A radio.
        setRms(samples, 1);
        const Samples hiss =
            colouredNoise(random, samples.size() + samplesIn(random.uniform(0, 0.4)));
        mixIn(samples, hiss, 0, random.decibels(-26, -10));
        filter(samples, dsp::Biquad::highPass(random.uniform(300, 700), 0.9));
    }
    if (random.chance(0.12)) {
        // A cheap microphone, which rumbles and is left running.
        setRms(samples, 1);
        const Samples sound = std::move(samples);
        samples = colouredNoise(random, sound.size() + samplesIn(random.uniform(0.3, 2)));
        filter(samples, dsp::Biquad::lowPass(random.logUniform(40, 200), 0.6));
        setRms(samples, random.decibels(-22, -4));
        mixIn(samples, sound, random.uniform(0, lengthS(samples) - lengthS(sound)), 1);
    }
    const float peak = std::max(dsp::peakOf(samples), 1e-9F);
    const float drive = (random.chance(0.25) ? random.decibels(3, 16) : 0.1F) / peak;
    // Like a codec's, this noise follows the level of the sound.
    const float noise = random.chance(0.3) ? random.decibels(-32, -14) : 0.0F;
    for (float& sample : samples) {
        const float driven = drive * sample;
        sample = driven / (1 + std::abs(driven)) *
                 (1 + noise * static_cast<float>(random.uniform(-1, 1)));
    }
    if (random.chance(0.45)) {
        constexpr std::array<double, 5> ratesHz{8000, 8000, 11025, 16000, 22050};
        const double rateHz = ratesHz[random.below(ratesHz.size())];
        samples =
            resampled(resampled(samples, dsp::analysisRateHz, rateHz), rateHz, dsp::analysisRateHz);
    }
}

void addTakes(learning::Random& random, Samples& samples) {
    const Samples first = samples;
    const double gapS = random.logUniform(0.05, 1);
    for (std::size_t left = 1 + random.below(4); left > 0; --left) {
        Clip take{first};
        changeSpeed(random, take);
        const double atS = lengthS(samples) + gapS * random.uniform(0.5, 1.5);
        mixIn(samples, take.samples, atS, random.decibels(-6, 3));
    }
}

/// Changes that do not alter a clip's kind.
void rearrange(learning::Random& random, Clip& clip) {
    const bool isEffect = clip.labels.is(morphology::Profile::Kind, "effect");
    if (isEffect && random.chance(0.2)) {
        // Otherwise the model would learn that only speech wanders in pitch.
        const PitchCourse bends = pitchCourse(random, "complex", 2);
        const double scale = std::min(12 / bends.range, 1.0);
        clip.samples = varispeed(clip.samples, clip.samples.size(), [&](double share) {
            return scale * (bends.semitones(share) - bends.range / 2);
        });
    }
    if (lengthS(clip.samples) < 1.5 && random.chance(0.15)) {
        addTakes(random, clip.samples);
    } else if (lengthS(clip.samples) > 3 && isEffect && random.chance(0.3)) {
        // Otherwise the model would learn that only music is long.
        clip.samples = varispeed(clip.samples, samplesIn(random.uniform(6, 20)), flat(0));
    }
}

} // namespace

Clip alteredCopy(learning::Random& random, Clip clip) {
    const bool isOfKind = clip.labels.classes[morphology::Profile::Kind].has_value();
    const bool isOfGesture = clip.labels.classes[morphology::Profile::Gesture].has_value();
    if (isOfKind) {
        rearrange(random, clip);
    } else if (!isOfGesture &&
               random.chance(clip.labels.is(morphology::Profile::Dynamic, "impulsive") ? 0.1
                                                                                       : 0.4)) {
        reverse(clip);
    }
    if (random.chance(0.5)) {
        changeSpeed(random, clip);
    }
    if (random.chance(0.7)) {
        equalise(random, clip.samples, clip.labels.classes[morphology::Profile::Dynamic] ? 5 : 9);
    }
    if (random.chance(isOfGesture ? 0.45 : 0.3)) {
        putInRoom(random, clip);
    }
    if (random.chance(0.3)) {
        surroundWithNoise(random, clip.samples);
    }
    if (isOfKind) {
        sendThroughChannel(random, clip.samples);
    }
    return clip;
}

} // namespace sonomorph::training
