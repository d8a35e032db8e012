#pragma once

#include "core/analysis/duplicates/FingerprintKey.h"

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace sonomorph::duplicates {

/// Sounds, known by their places in `keys`, of which the first have been grouped before.
struct GroupingJob {
    std::span<const FingerprintKey> keys;
    /// For each of those, the first sound of its group: itself if it is alone.
    std::span<const std::uint32_t> knownGroups;
    /// The full comparison. It is asked about a few pairs for each sound.
    std::function<bool(std::uint32_t, std::uint32_t)> isSame;
    /// Called now and then, if set. Returning false gives up.
    std::function<bool()> goOn;
};

/// For each sound, the first of its group; none if it gave up. A copy of a copy is in the group.
/// The time grows as n log n: sounds are sorted by many choices of their keys' bits, and only
/// compared with their neighbours in each order.
std::optional<std::vector<std::uint32_t>> groupCopies(const GroupingJob& job);

} // namespace sonomorph::duplicates
