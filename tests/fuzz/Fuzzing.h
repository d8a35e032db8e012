#pragma once

#include "core/base/text/Encoding.h"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace sonomorph::testing {

inline std::string inputOf(const std::uint8_t* data, std::size_t size) {
    return {data, data + size};
}

/// Makes a broken promise a finding.
inline void require(bool holds, const char* promise) {
    if (!holds) {
        std::fprintf(stderr, "Broken: %s\n", promise);
        std::abort();
    }
}

inline void requireUtf8(const std::string& text) {
    require(text::repairUtf8(text) == text, "text is valid UTF-8");
}

} // namespace sonomorph::testing
