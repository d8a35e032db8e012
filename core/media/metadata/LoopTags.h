#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/metadata/FieldCollector.h"

#include <functional>

namespace sonomorph::metadata {

/// The tempo, key and categories of ACID files and of Apple Loops, in AIFF or CAF. `durationS` is
/// called only if a file gives beats rather than a tempo.
void readLoopTags(const decoding::ChunkFile& file, const std::function<double()>& durationS,
                  FieldCollector& fields);

} // namespace sonomorph::metadata
