#pragma once

#include "core/decoding/Bytes.h"

namespace sonomorph {

/// The offset of a block of a WavPack file that starts at or shortly before `frame`, and from
/// which it can be decoded; 0 if none is found. Reads only a few small parts of the file.
std::uint64_t findWavPackBlock(const Bytes& file, std::uint64_t frame);

} // namespace sonomorph
