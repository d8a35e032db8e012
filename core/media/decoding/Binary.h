#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

/// Fields of binary formats. Nothing here reads out of bounds, whatever a file claims.
namespace sonomorph::decoding {

/// A substring, clipped to the bytes that exist.
inline std::string_view part(std::string_view bytes, std::uint64_t offset,
                             std::uint64_t length = UINT64_MAX) {
    return bytes.substr(std::min<std::uint64_t>(offset, bytes.size()), length);
}

/// An unsigned number of up to 8 bytes; 0 if they are not all there.
inline std::uint64_t numberAt(std::string_view bytes, std::uint64_t offset, std::size_t width,
                              std::endian order) {
    const std::string_view field = part(bytes, offset, width);
    std::uint64_t value = 0;
    for (std::size_t index = 0; index < width && field.size() == width; ++index) {
        const std::size_t place = order == std::endian::big ? index : width - 1 - index;
        value = value << 8U | static_cast<unsigned char>(field[place]);
    }
    return value;
}

inline std::uint64_t bigAt(std::string_view bytes, std::uint64_t offset, std::size_t width) {
    return numberAt(bytes, offset, width, std::endian::big);
}

inline std::uint64_t littleAt(std::string_view bytes, std::uint64_t offset, std::size_t width) {
    return numberAt(bytes, offset, width, std::endian::little);
}

/// ID3's 28-bit number, in four bytes of seven bits.
inline std::uint64_t syncSafeAt(std::string_view bytes, std::uint64_t offset) {
    const std::uint64_t raw = bigAt(bytes, offset, 4);
    return (raw & 0x7FU) | (raw >> 1U & 0x3F80U) | (raw >> 2U & 0x1FC000U) |
           (raw >> 3U & 0xFE00000U);
}

/// The low `width` bytes of a number.
inline std::string toBytes(std::uint64_t value, std::size_t width,
                           std::endian order = std::endian::little) {
    std::string bytes(width, 0);
    for (std::size_t index = 0; index < width; ++index, value >>= 8U) {
        bytes[order == std::endian::little ? index : width - 1 - index] = static_cast<char>(value);
    }
    return bytes;
}

} // namespace sonomorph::decoding
