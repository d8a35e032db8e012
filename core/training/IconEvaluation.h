#pragma once

#include "core/analysis/morphology/Shape.h"
#include "core/training/Evaluation.h"

namespace sonomorph::training {

/// The shapes that a scan would store for a sound: that of the whole, then those of its events.
using Shapes = std::vector<morphology::Shape>;

struct IconExperiment {
    std::size_t scoredCount = 0; ///< the number of sounds, from the first; the rest only train
    bool isShipped = false;      ///< takes the shipped models as they are, without fitting
    std::optional<std::size_t> groupCell;
    std::size_t foldCount = 10;
};

/// Analyses each scored sound as a scan does, with models that have seen nothing of its fold. If
/// the sounds include no voice or no music, the shipped model is used for the kind.
Result<std::vector<Shapes>> shapesAcrossFolds(std::span<const LabelledSound> sounds,
                                              const IconExperiment& experiment);

/// The classes of the whole sounds against their labels. A further class, "-", stands for none.
Outcome outcomeOf(std::span<const LabelledSound> sounds, std::span<const Shapes> shapes,
                  morphology::Profile profile);

/// The places of the sounds that a search for one class finds, in the whole or in an event, best
/// first.
std::vector<std::size_t> resultsOfIcon(std::span<const Shapes> shapes, morphology::Profile profile,
                                       morphology::ClassIndex classIndex, bool withNear = false);

} // namespace sonomorph::training
