#pragma once

#include <span>
#include <vector>

// Small statistics of curves. Unless a function says otherwise, it needs one value or more.

namespace sonomorph::dsp {

float meanOf(std::span<const float> values);
float deviationOf(std::span<const float> values);

/// The value below which `share` of them lie, interpolated between neighbours in rank.
float quantile(std::vector<float> values, float share);

/// The smallest value at which the cumulative weight reaches `share` of the total.
float weightedQuantile(std::span<const float> values, std::span<const float> weights, float share);

/// The values from the first to the last that reach `share` of the largest. Empty for no
/// values, and if all are 0.
std::span<const float> stretchAbove(std::span<const float> values, float share);

/// A moving mean over `reach` values on either side; the window shrinks at the ends.
std::vector<float> movingMean(std::span<const float> values, std::size_t reach);

/// Each value replaced by the largest within `reach` places.
std::vector<float> movingMaximum(std::span<const float> values, std::size_t reach);

/// Linear interpolation at a fractional index, clamped at the ends.
float interpolate(std::span<const float> values, double place);

/// The means of `count` even slices. With fewer values than slices, they are repeated.
std::vector<float> sliceMeans(std::span<const float> values, std::size_t count);

/// The largest values of `count` even slices.
std::vector<float> sliceMaxima(std::span<const float> values, std::size_t count);

/// The least-squares line through evenly spaced values.
struct Line {
    double start = 0;
    double slope = 0; ///< from one value to the next

    double at(std::size_t place) const { return start + slope * static_cast<double>(place); }
};
Line fitLine(std::span<const float> values);

/// The top of the parabola through three evenly spaced values.
struct Vertex {
    float offset = 0; ///< from the middle value, in steps
    float height = 0;
};
inline Vertex vertexOf(float before, float middle, float after) {
    const float bend = before - 2 * middle + after;
    const float offset = bend < 0 ? 0.5F * (before - after) / bend : 0.0F;
    return {offset, middle - 0.25F * (before - after) * offset};
}

} // namespace sonomorph::dsp
