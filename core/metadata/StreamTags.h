#pragma once

#include "core/decoding/Bytes.h"
#include "core/metadata/FieldCollector.h"

/// The tags of compressed formats. Each takes a whole file, and adds nothing if it finds no tags.
namespace sonomorph {

void readFlacTags(const Bytes& file, FieldCollector& fields);

/// Of Vorbis, Opus, FLAC or Speex.
void readOggTags(const Bytes& file, FieldCollector& fields);

void readMp4Tags(const Bytes& file, FieldCollector& fields);

/// The tag at the end of WavPack files and some others.
void readApeTags(const Bytes& file, FieldCollector& fields);

} // namespace sonomorph
