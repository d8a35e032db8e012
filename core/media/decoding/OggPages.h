#pragma once

#include "core/media/decoding/Bytes.h"

#include <optional>
#include <string>
#include <vector>

namespace sonomorph::decoding {

/// What the last page of an Ogg file reveals about the file.
struct OggEnding {
    bool isCutShort = false;
    bool isOtherStream = false; ///< not the first page's stream, as in concatenated files
};

OggEnding readOggEnding(const Bytes& file);

/// Whether the page that ends the three headers of a Vorbis stream also holds audio.
bool hasAudioOnHeaderPage(const Bytes& file);

/// How an Opus stream assigns its channels (RFC 7845, 5.1.1); none for another codec.
std::optional<int> opusMappingFamily(const Bytes& file);

/// Whether an Opus stream has page times that are not a whole number of packets. FFmpeg writes such
/// pages when the times of its input jitter, and libsndfile then drops samples.
bool hasUnevenOpusTimes(const Bytes& file);

/// The first stream's first packets, each cut to `mostBytes`.
std::vector<std::string> readOggPackets(const Bytes& file, std::size_t count,
                                        std::size_t mostBytes);

} // namespace sonomorph::decoding
