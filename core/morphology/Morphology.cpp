#include "core/morphology/Morphology.h"

#include "core/morphology/Cycles.h"
#include "core/morphology/DynamicFeatures.h"
#include "core/morphology/Level.h"
#include "core/morphology/ProfileModels.h"

namespace sonomorph::morphology {
namespace {

void describeElement(Recording& recording, TimeSpan core, Shape& shape) {
    const descriptors::Tracks& tracks = recording.tracks;
    const TimeSpan element =
        coreOf(tracks, typicalCycle(tracks, locateCycles(tracks, core, *shape.periodS)));
    shape.element = element;
    shape.verdicts[Profile::ElementDynamic] =
        judge(Profile::Dynamic, dynamicFeatures(tracks, element));
    shape.verdicts[Profile::ElementMelodic] =
        judge(Profile::Melodic, melodicFeatures(traceMelody(recording, element)));
}

} // namespace

Morphology measureMorphology(Recording& recording, TimeSpan span) {
    const TimeSpan core = coreOf(recording.tracks, span);
    Morphology morphology{core, traceMelody(recording, core),
                          measureIteration(recording.tracks, core),
                          measureTraits(recording.tracks, span, core)};
    morphology.features[Profile::Dynamic] = dynamicFeatures(recording.tracks, core);
    morphology.features[Profile::Melodic] = melodicFeatures(morphology.melody);
    morphology.features[Profile::Iteration] = iterationFeatures(morphology.iteration);
    for (const Profile profile : modelledProfiles) {
        morphology.chances[profile] = probabilitiesOf(profile, morphology.features[profile]);
    }
    return morphology;
}

Shape shapeOf(Recording& recording, const Morphology& morphology) {
    Shape shape;
    for (const Profile profile : modelledProfiles) {
        shape.verdicts[profile] = verdictFrom(morphology.chances[profile]);
    }
    const Verdict iteration = *shape.verdicts[Profile::Iteration];
    shape.periodS = periodFor(morphology.iteration, iteration.classIndex);
    if (shape.periodS && iteration.classIndex == classNamed(Profile::Iteration, "repetition")) {
        describeElement(recording, morphology.core, shape);
    }
    judgeTraits(morphology.traits, shape);
    return shape;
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
