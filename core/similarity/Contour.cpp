#include "core/similarity/Contour.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <cmath>
#include <vector>

namespace sonomorph {

Contour levelContour(std::span<const float> loudness) {
    const std::vector<float> points = sliceMeans(loudness, contourPoints);
    Contour contour{};
    scaleAndFloor(points, 120 / std::fmax(peakOf(points), 1e-20F), -60, -60, contour);
    return contour;
}

Contour pitchContour(std::span<const float> semitones) {
    const std::vector<float> points = sliceMeans(semitones, contourPoints);
    const float scale = 40 / std::hypot(deviationOf(points), 1.0F);
    Contour contour{};
    scaleAndFloor(points, scale, -scale * meanOf(points), -127, contour);
    return contour;
}

} // namespace sonomorph
