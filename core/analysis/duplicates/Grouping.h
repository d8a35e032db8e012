#pragma once

#include "core/analysis/duplicates/FingerprintKey.h"

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace sonomorph::duplicates {

/// Sounds are identified by their index in `keys`. The first few have been grouped before.
struct GroupingJob {
    std::span<const FingerprintKey> keys;
    /// For each sound grouped before, the first sound of its group: itself if it is alone.
    std::span<const std::uint32_t> knownGroups;
    /// The full comparison. It is called for only a few pairs per sound.
    std::function<bool(std::uint32_t, std::uint32_t)> isSame;
    /// Called now and then, if set. Returning false gives up.
    std::function<bool()> goOn;
};

/// For each sound, the first of its group; none if cancelled. A copy of a copy joins the group.
/// Takes n log n time: sounds are sorted by many random selections of their keys' bits, and
/// compared only with their neighbours in each order.
std::optional<std::vector<std::uint32_t>> groupCopies(const GroupingJob& job);

} // namespace sonomorph::duplicates
