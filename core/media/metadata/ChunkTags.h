#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/metadata/Collectors.h"

namespace sonomorph::metadata {

/// Reads bext, iXML, RIFF INFO, ID3, XMP, GUANO, AIFF's text chunks and CAF's info.
void readChunkTags(const decoding::ChunkFile& file, Collectors& found);

} // namespace sonomorph::metadata
