#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/decoding/PcmDecoder.h"

#include <optional>

namespace sonomorph::decoding {

/// Where and how a WAV, Wave64, AIFF or CAF file keeps its audio.
struct ChunkedAudio {
    /// Raw samples, or else a stream or a file with corrected sizes that a library can decode.
    Identity stream;
    std::optional<PcmLayout> pcm; ///< set for bare samples
    std::string container;        ///< "WAV", "RF64"
    int sampleRateHz = 0;

    /// For codecs that pad their last block: the true length, and the most that may be trimmed.
    std::int64_t statedFrames = 0;
    std::int64_t blockFrames = 0;
};

Result<ChunkedAudio> findAudio(const Identity& file, const ChunkFile& chunks);

} // namespace sonomorph::decoding
