#pragma once

#include "core/media/decoding/Bytes.h"

#include <vector>

namespace sonomorph::decoding {

struct FlacBlock {
    static constexpr std::uint64_t application = 2;
    static constexpr std::uint64_t comments = 4;
    static constexpr std::uint64_t cueSheet = 5;

    std::uint64_t type;
    Bytes body;
};

/// The metadata blocks of a FLAC file, as their sizes claim.
std::vector<FlacBlock> readFlacBlocks(const Bytes& file);

/// Returns the file unchanged if its metadata blocks end where its audio starts. Otherwise returns
/// only the stream info and the audio, since no decoder gets past a wrong block size.
Bytes withMendedFlacHeader(const Bytes& file);

} // namespace sonomorph::decoding
