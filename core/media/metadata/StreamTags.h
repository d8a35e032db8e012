#pragma once

#include "core/media/decoding/FileKind.h"
#include "core/media/metadata/Collectors.h"

/// The tags of compressed formats. Each takes a whole file, and adds nothing if it finds no tags.
namespace sonomorph::metadata {

/// The tags and chapters that belong to the file's kind.
void readStreamTags(const decoding::Identity& file, Collectors& found);

/// The tag at the end of WavPack files and some others.
void readApeTags(const decoding::Bytes& file, Collectors& found);

} // namespace sonomorph::metadata
