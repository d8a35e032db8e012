#include "core/analysis/morphology/Morphology.h"

#include "core/analysis/morphology/DynamicFeatures.h"
#include "core/analysis/morphology/Gesture.h"
#include "core/analysis/morphology/KindFeatures.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Surface.h"

namespace sonomorph::morphology {

namespace {

/// What the gesture, the kind and the traits all rest on.
Morphology measureCourse(Recording& recording, TimeSpan core, Body body) {
    Morphology morphology{core, std::move(body)};
    morphology.melody = traceMelody(recording, morphology.body.span);
    morphology.iteration = measureIteration(morphology.body.envelopes);
    morphology.features[Profile::Dynamic] = dynamicFeatures(recording.tracks, morphology.body.span);
    return morphology;
}

} // namespace

Morphology measureMorphology(Recording& recording, TimeSpan span, const ProfileModels& models) {
    const descriptors::Tracks& tracks = recording.tracks;
    const TimeSpan core = coreOf(tracks, span);
    const Tones tones = measureTones(recording, core);
    Morphology morphology = measureCourse(recording, core, bodyOf(tracks, core));
    morphology.traits = measureTraits(tracks, span, core, tones);
    Surface surface = measureSurface(morphology.body.envelopes, morphology.iteration.grain);
    morphology.flicker = surface.flicker;
    morphology.features[Profile::Melodic] = melodicFeatures(morphology.melody);
    morphology.features[Profile::Iteration] = iterationFeatures(morphology.iteration);
    morphology.features[Profile::Kind] =
        kindFeatures(tracks, core, morphology.melody, morphology.iteration, tones);
    morphology.features[Profile::Surface] = std::move(surface.features);
    morphology.features[Profile::Gesture] = gestureFeatures(morphology, tones);
    for (const Profile profile : modelledProfiles) {
        morphology.chances[profile] = models[profile]->probabilities(morphology.features[profile]);
    }
    return morphology;
}

Features measureFeatures(Recording& recording, TimeSpan core, Profile profile) {
    Body body = bodyOf(recording.tracks, core);
    switch (profile) {
    case Profile::Dynamic:
        return dynamicFeatures(recording.tracks, body.span);
    case Profile::Melodic:
        return melodicFeatures(traceMelody(recording, body.span));
    case Profile::Surface:
        return measureSurface(body.envelopes, findGrain(body.envelopes)).features;
    case Profile::Iteration:
        return iterationFeatures(measureIteration(body.envelopes));
    default:
        break;
    }
    const Morphology course = measureCourse(recording, core, std::move(body));
    const Tones tones = measureTones(recording, core);
    return profile == Profile::Gesture
               ? gestureFeatures(course, tones)
               : kindFeatures(recording.tracks, core, course.melody, course.iteration, tones);
}

std::optional<float> periodFor(const Iteration& iteration, ClassIndex classIndex) {
    if (classIndex == classNamed(Profile::Iteration, "none")) {
        return std::nullopt;
    }
    const float periodS = classIndex == classNamed(Profile::Iteration, "grain")
                              ? grainPeriodS(iteration)
                              : repetitionPeriodS(iteration);
    return periodS > 0 ? std::optional<float>(periodS) : std::nullopt;
}

} // namespace sonomorph::morphology
