#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/metadata/MarkerCollector.h"

namespace sonomorph::metadata {

/// WAV's cue points, regions and loops, AIFF's markers, and CAF's markers and regions.
void readChunkMarkers(const decoding::ChunkFile& file, MarkerCollector& markers);

} // namespace sonomorph::metadata
