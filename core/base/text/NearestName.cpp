#include "core/base/text/NearestName.h"

#include "core/base/text/Ascii.h"

#include <algorithm>
#include <cassert>
#include <vector>

namespace sonomorph::text {
namespace {

constexpr std::size_t omissionCost = 1;
constexpr std::size_t mistakeCost = 4;

std::size_t editCost(std::string_view typed, std::string_view name) {
    std::vector<std::size_t> costs(name.size() + 1);
    for (std::size_t length = 0; length < costs.size(); ++length) {
        costs[length] = length * omissionCost;
    }
    for (const char letter : typed) {
        std::size_t diagonal = costs[0];
        costs[0] += mistakeCost;
        for (std::size_t length = 1; length < costs.size(); ++length) {
            const std::size_t kept = diagonal + (name[length - 1] == letter ? 0 : mistakeCost);
            diagonal = costs[length];
            costs[length] =
                std::min({kept, diagonal + mistakeCost, costs[length - 1] + omissionCost});
        }
    }
    return costs.back();
}

} // namespace

std::string_view nearestName(std::string_view typed, std::span<const std::string_view> names) {
    assert(!names.empty());
    const std::string lower = lowerAscii(typed.substr(0, 100));
    return *std::ranges::min_element(names, {},
                                     [&](std::string_view name) { return editCost(lower, name); });
}

} // namespace sonomorph::text
