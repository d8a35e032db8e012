#pragma once

#include <bit>
#include <cstdint>

namespace sonomorph::dsp {

/// A non-negative float in two bytes, with the full range and a precision of 0.2%.
class CompactFloat {
public:
    CompactFloat() = default;
    CompactFloat(float value)
        : bits_(
              static_cast<std::uint16_t>((std::bit_cast<std::uint32_t>(value) + 0x4000U) >> 15U)) {}

    operator float() const { return std::bit_cast<float>(std::uint32_t{bits_} << 15U); }

private:
    std::uint16_t bits_ = 0;
};

} // namespace sonomorph::dsp
