#pragma once

#include "core/media/decoding/Chunks.h"

namespace sonomorph::decoding {

/// The chunks that a FLAC or WavPack file has kept of the WAV, Wave64, AIFF or CAF file that it was
/// made from, without the audio's. None for other files.
ChunkFile readKeptChunks(const Identity& file);

} // namespace sonomorph::decoding
