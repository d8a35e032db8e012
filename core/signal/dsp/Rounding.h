#pragma once

#include <cstdint>

namespace sonomorph::dsp {

/// For values that are not negative; several times as fast as `std::round`.
inline std::uint32_t nearestWhole(float value) {
    return static_cast<std::uint32_t>(2 * value + 1) / 2;
}

} // namespace sonomorph::dsp
