#pragma once

#include "core/media/decoding/Decoder.h"
#include "core/media/decoding/FileKind.h"

namespace sonomorph::decoding {

/// Whether this is FLAC of more than 24 bits, bare or in Ogg, which neither libsndfile 1.2 nor
/// FFmpeg 5.1 can decode.
bool isDeepFlac(const Identity& file);

/// Decodes with libFLAC. Lost frames become silence.
OpenedDecoder openDeepFlac(const Identity& file);

} // namespace sonomorph::decoding
