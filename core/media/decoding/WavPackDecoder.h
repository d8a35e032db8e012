#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

namespace sonomorph::decoding {

/// Decodes with libwavpack. FFmpeg 5.1 fails on channels that are not assigned to speakers, as in
/// ambisonics, and to seek it reads all of the file up to there.
OpenedDecoder openWavPack(const Bytes& blocks);

} // namespace sonomorph::decoding
