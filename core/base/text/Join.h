#pragma once

#include <string>
#include <string_view>

namespace sonomorph::text {

std::string joinWith(const auto& pieces, std::string_view separator) {
    std::string text;
    std::string_view before;
    for (const auto& piece : pieces) {
        text.append(before).append(piece);
        before = separator;
    }
    return text;
}

} // namespace sonomorph::text
