#include "core/media/decoding/FlacBlocks.h"

#include "core/media/decoding/Binary.h"

namespace sonomorph::decoding {
namespace {

constexpr std::uint64_t magicBytes = 4;
constexpr std::uint64_t blockHeaderBytes = 4;
constexpr std::uint64_t streamInfoBytes = 34;

bool startsFrame(std::string_view bytes) {
    return bigAt(bytes, 0, 2) >> 1U == 0x7FFC;
}

/// Whether the bytes start with the header of frame 0, with a valid checksum.
bool startsFirstFrame(std::string_view bytes) {
    if (!startsFrame(bytes) || bytes.size() < 10 || bytes[4] != 0) {
        return false;
    }
    // Some codes say that the block size or the rate follows, in one or two bytes.
    const std::uint64_t sizeCode = bigAt(bytes, 2, 1) >> 4U;
    const std::uint64_t rateCode = bigAt(bytes, 2, 1) & 15U;
    const std::uint64_t length = 6 + (sizeCode == 6 || sizeCode == 7 ? sizeCode - 5 : 0) +
                                 (rateCode >= 12 ? std::min<std::uint64_t>(rateCode - 11, 2) : 0);
    unsigned remainder = 0;
    for (const char byte : bytes.substr(0, length)) {
        remainder ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) {
            remainder = (remainder << 1U) ^ ((remainder & 0x80U) != 0 ? 0x107U : 0U);
        }
    }
    return remainder == 0;
}

} // namespace

std::vector<FlacBlock> readFlacBlocks(const Bytes& file) {
    constexpr std::size_t mostBlocks = 1000;
    std::vector<FlacBlock> blocks;
    Bytes rest = file.slice(magicBytes);
    for (bool isLast = false; !isLast && rest.size() > 0 && blocks.size() < mostBlocks;) {
        const std::string header = rest.read(0, blockHeaderBytes);
        const std::uint64_t size = bigAt(header, 1, 3);
        blocks.push_back({bigAt(header, 0, 1) & 0x7FU, rest.slice(blockHeaderBytes, size)});
        rest = rest.slice(blockHeaderBytes + size);
        isLast = (bigAt(header, 0, 1) & 0x80U) != 0;
    }
    return blocks;
}

Bytes withMendedFlacHeader(const Bytes& file) {
    std::uint64_t end = magicBytes;
    for (const FlacBlock& block : readFlacBlocks(file)) {
        end += blockHeaderBytes + block.body.size();
    }
    if (startsFrame(file.read(end, 2))) {
        return file;
    }
    constexpr std::uint64_t reach = 20'000'000;
    constexpr std::uint64_t infoOffset = magicBytes + blockHeaderBytes;
    const std::string bytes = file.read(0, reach);
    for (std::size_t at = infoOffset + streamInfoBytes;
         (at = bytes.find('\xFF', at)) != std::string::npos; ++at) {
        if (startsFirstFrame(part(bytes, at))) {
            return file.slice(at).withPrefix("fLaC\x80" +
                                             toBytes(streamInfoBytes, 3, std::endian::big) +
                                             bytes.substr(infoOffset, streamInfoBytes));
        }
    }
    return file;
}

} // namespace sonomorph::decoding
