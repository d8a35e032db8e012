#pragma once

#include "core/decoding/Bytes.h"
#include "core/metadata/FieldCollector.h"

/// The tags of compressed formats. Each takes a whole file, and adds nothing if it finds no tags.
namespace sonomorph::metadata {

void readFlacTags(const decoding::Bytes& file, FieldCollector& fields);

/// Of Vorbis, Opus, FLAC or Speex.
void readOggTags(const decoding::Bytes& file, FieldCollector& fields);

void readMp4Tags(const decoding::Bytes& file, FieldCollector& fields);

/// The tag at the end of WavPack files and some others.
void readApeTags(const decoding::Bytes& file, FieldCollector& fields);

} // namespace sonomorph::metadata
