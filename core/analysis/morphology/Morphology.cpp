#include "core/analysis/morphology/Morphology.h"

#include "core/analysis/morphology/DynamicFeatures.h"
#include "core/analysis/morphology/KindFeatures.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Surface.h"

namespace sonomorph::morphology {

Morphology measureMorphology(Recording& recording, TimeSpan span, const ProfileModels& models) {
    const descriptors::Tracks& tracks = recording.tracks;
    const TimeSpan core = coreOf(tracks, span);
    const BandEnvelopes envelopes = compressedEnvelopes(tracks, core);
    const Tones tones = measureTones(recording, core);
    Morphology morphology{core, traceMelody(recording, core), measureIteration(envelopes),
                          measureTraits(tracks, span, core, tones)};
    Surface surface = measureSurface(envelopes, morphology.iteration.grain);
    morphology.flicker = surface.flicker;
    morphology.features[Profile::Dynamic] = dynamicFeatures(tracks, core);
    morphology.features[Profile::Melodic] = melodicFeatures(morphology.melody);
    morphology.features[Profile::Iteration] = iterationFeatures(morphology.iteration);
    morphology.features[Profile::Kind] =
        kindFeatures(tracks, core, morphology.melody, morphology.iteration, tones);
    morphology.features[Profile::Surface] = std::move(surface.features);
    for (const Profile profile : modelledProfiles) {
        morphology.chances[profile] = models[profile]->probabilities(morphology.features[profile]);
    }
    return morphology;
}

Features measureFeatures(Recording& recording, TimeSpan core, Profile profile) {
    if (profile == Profile::Dynamic) {
        return dynamicFeatures(recording.tracks, core);
    }
    if (profile == Profile::Melodic) {
        return melodicFeatures(traceMelody(recording, core));
    }
    const BandEnvelopes envelopes = compressedEnvelopes(recording.tracks, core);
    if (profile == Profile::Surface) {
        return measureSurface(envelopes, findGrain(envelopes)).features;
    }
    const Iteration iteration = measureIteration(envelopes);
    return profile == Profile::Iteration
               ? iterationFeatures(iteration)
               : kindFeatures(recording.tracks, core, traceMelody(recording, core), iteration,
                              measureTones(recording, core));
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
