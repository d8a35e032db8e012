#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

#include <bit>

namespace sonomorph::decoding {

struct PcmLayout {
    audio::AudioFormat format;
    std::size_t sampleBytes = 0; ///< shorter samples are in the high bits
    std::endian order = std::endian::little;
    bool isUnsigned = false; ///< for single bytes only
};

/// Reads bare interleaved samples: integers of 1 to 4 or 8 bytes, or floats of 4 or 8.
OpenedDecoder openPcm(const Bytes& samples, const PcmLayout& layout);

} // namespace sonomorph::decoding
