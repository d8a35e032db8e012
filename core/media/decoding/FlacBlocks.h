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

/// The file as it is if its metadata blocks lead to its audio; if not, its stream info and audio
/// alone, since no decoder gets past a wrong size.
Bytes withMendedFlacHeader(const Bytes& file);

} // namespace sonomorph::decoding
