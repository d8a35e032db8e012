#pragma once

#include "core/media/decoding/Bytes.h"

#include <optional>
#include <string>
#include <vector>

namespace sonomorph::decoding {

/// What the last page of an Ogg file tells about the whole.
struct OggEnding {
    bool isCutShort = false;
    bool isOtherStream = false; ///< than the first, as in files that were joined
};

OggEnding readOggEnding(const Bytes& file);

/// Whether the page on which the three headers of a Vorbis stream end goes on with audio.
bool hasAudioOnHeaderPage(const Bytes& file);

/// How an Opus stream assigns its channels (RFC 7845, 5.1.1); none for another codec.
std::optional<int> opusMappingFamily(const Bytes& file);

/// Whether an Opus stream has pages whose times no whole packets add up to. FFmpeg writes those
/// when the times of its input jitter, and libsndfile then drops samples.
bool hasUnevenOpusTimes(const Bytes& file);

/// The first stream's first packets, each cut to `mostBytes`.
std::vector<std::string> readOggPackets(const Bytes& file, std::size_t count,
                                        std::size_t mostBytes);

} // namespace sonomorph::decoding
