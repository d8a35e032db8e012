#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

#include <bit>

namespace sonomorph::duplicates {

/// A 256-bit locality-sensitive hash (SimHash): each bit is the fingerprint's side of a fixed
/// random hyperplane. Copies differ in few bits, and unrelated sounds in nearly half.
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
