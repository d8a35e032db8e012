#pragma once

#include "core/decoding/Chunks.h"
#include "core/metadata/Collectors.h"

namespace sonomorph::metadata {

/// Reads bext, iXML, RIFF INFO, ID3, XMP, GUANO, AIFF's text chunks and CAF's info.
void readChunkTags(const decoding::ChunkFile& file, Collectors& found);

} // namespace sonomorph::metadata
