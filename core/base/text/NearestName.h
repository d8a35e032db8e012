#pragma once

#include <span>
#include <string_view>

namespace sonomorph::text {

/// The name with the smallest weighted edit distance from `typed`, where an omitted letter costs
/// less than a wrong one. The first wins a tie. `names` must not be empty.
std::string_view nearestName(std::string_view typed, std::span<const std::string_view> names);

} // namespace sonomorph::text
