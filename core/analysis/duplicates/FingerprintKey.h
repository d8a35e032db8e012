#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

#include <bit>

namespace sonomorph::duplicates {

/// 256 bits, each the side of a fixed random plane on which a fingerprint lies. Copies differ in
/// few of them, and unrelated sounds in nearly half.
using FingerprintKey = std::array<std::uint64_t, 4>;

FingerprintKey keyOf(const Fingerprint& fingerprint);

inline int differingBits(const FingerprintKey& first, const FingerprintKey& second) {
    int count = 0;
    for (std::size_t word = 0; word < first.size(); ++word) {
        count += std::popcount(first[word] ^ second[word]);
    }
    return count;
}

} // namespace sonomorph::duplicates
