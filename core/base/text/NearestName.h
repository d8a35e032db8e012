#pragma once

#include <span>
#include <string_view>

namespace sonomorph::text {

/// The name that was most likely meant: the one that the fewest edits give, where letters left out
/// cost less than wrong ones. The first wins a tie. There must be at least one.
std::string_view nearestName(std::string_view typed, std::span<const std::string_view> names);

} // namespace sonomorph::text
