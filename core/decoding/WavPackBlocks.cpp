#include "core/decoding/WavPackBlocks.h"

#include "core/decoding/Binary.h"

#include <optional>

namespace sonomorph {
namespace {

constexpr std::uint64_t stepBytes = 1U << 17U;

struct Block {
    std::uint64_t offset;
    std::uint64_t firstFrame;
};

/// The first block of the first channels that starts between the two offsets.
std::optional<Block> blockBetween(const Bytes& file, std::uint64_t from, std::uint64_t to) {
    constexpr std::uint64_t initialFlag = 0x800;
    for (; from < to; from += stepBytes) {
        const std::string bytes = file.read(from, stepBytes + 32);
        for (std::size_t at = 0; (at = bytes.find("wvpk", at)) < std::min(stepBytes, to - from);
             ++at) {
            const bool isHeader =
                littleAt(bytes, at + 7, 1) == 0 && littleAt(bytes, at + 9, 1) == 4;
            if (isHeader && (littleAt(bytes, at + 24, 4) & initialFlag) != 0 &&
                littleAt(bytes, at + 20, 4) > 0) {
                return Block{from + at, littleAt(bytes, at + 16, 4)};
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::uint64_t findWavPackBlock(const Bytes& file, std::uint64_t frame) {
    std::uint64_t low = 0;
    std::uint64_t high = file.size();
    while (high - low > stepBytes) {
        const std::uint64_t middle = low + (high - low) / 2;
        const std::optional<Block> block = blockBetween(file, middle, high);
        if (block && block->firstFrame <= frame) {
            low = block->offset;
        } else {
            high = middle;
        }
    }
    return low;
}

} // namespace sonomorph
