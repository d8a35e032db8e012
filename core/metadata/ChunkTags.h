#pragma once

#include "core/decoding/Chunks.h"
#include "core/metadata/FieldCollector.h"

namespace sonomorph::metadata {

/// Reads bext, iXML, RIFF INFO, ID3, AIFF's text chunks and CAF's info.
void readChunkTags(const decoding::ChunkFile& file, FieldCollector& fields);

/// WAV's cue points, regions and loops and AIFF's markers, in order of time.
std::vector<Marker> readMarkers(const decoding::ChunkFile& file, int sampleRateHz);

} // namespace sonomorph::metadata
