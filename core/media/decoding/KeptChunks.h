#pragma once

#include "core/media/decoding/Chunks.h"

namespace sonomorph::decoding {

/// The chunks, other than the audio, that a FLAC or WavPack file has preserved from the WAV,
/// Wave64, AIFF or CAF file that it was made from. None for other files.
ChunkFile readKeptChunks(const Identity& file);

} // namespace sonomorph::decoding
