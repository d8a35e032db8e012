#pragma once

#include "core/analysis/similarity/Metric.h"
#include "core/training/LabelTable.h"

namespace sonomorph::training {

/// Fits the metric of signatures or of summaries on the first eight seconds of each sound and on
/// two copies of it: one through other equipment and another room, one at another pitch. It reads
/// no label. Fails on a file that cannot be read, and without any sound.
Result<similarity::Metric> fitMetric(std::span<const LabelledSound> sounds,
                                     similarity::Space space = similarity::signatureSpace());

} // namespace sonomorph::training
