#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"

#include <memory>

namespace sonomorph::classifiers {

/// The `count` nearest examples vote, and the nearest breaks a tie. Each has one vote, whatever
/// its weight or the size of its class. Features must be finite, here and when classifying.
std::unique_ptr<learning::Classifier> fitNeighbours(learning::Examples examples, std::size_t count);

} // namespace sonomorph::classifiers
