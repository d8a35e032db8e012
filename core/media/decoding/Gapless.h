#pragma once

#include "core/media/decoding/Chunks.h"

#include <optional>

namespace sonomorph::decoding {

/// Where the sound lies among the frames that a lossy decoder gives.
struct TrueExtent {
    std::int64_t leadFrames = 0;
    std::int64_t frames = 0;
};

/// From Apple's `iTunSMPB` in an MP4 or in the ID3 tag of an MP3, or from a CAF's packet table.
/// None if there is no such data, or if it does not fit the length that the decoder claims, as when
/// the decoder has trimmed the sound already or the tag was copied from another file.
std::optional<TrueExtent> readGaplessData(const Bytes& whole, const Identity& file,
                                          const ChunkFile& chunks, std::int64_t claimedFrames);

} // namespace sonomorph::decoding
