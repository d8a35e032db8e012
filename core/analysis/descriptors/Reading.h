#pragma once

#include <cmath>
#include <limits>

namespace sonomorph::descriptors {

/// A descriptor's value, or none. It is the size of a float, with NaN for none, so that a struct of
/// readings is also a row of floats. What is not finite, such as 0 / 0, becomes none.
class Reading {
public:
    constexpr Reading() = default;
    Reading(float value) : value_(std::isfinite(value) ? value : none) {}
    Reading(double value) : Reading(static_cast<float>(value)) {}

    explicit operator bool() const { return !std::isnan(value_); }
    float operator*() const { return value_; }
    float valueOr(float fallback) const { return *this ? value_ : fallback; }

private:
    static constexpr float none = std::numeric_limits<float>::quiet_NaN();
    float value_ = none;
};

} // namespace sonomorph::descriptors
