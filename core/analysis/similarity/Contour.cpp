#include "core/analysis/similarity/Contour.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>
#include <cstdint>
#include <vector>

namespace sonomorph::similarity {
namespace {

constexpr float levelReach = 60; ///< the peak's coordinate; silence is its negative
constexpr float pitchRms = 40;
/// A pitch that deviates less than this is drawn flatter.
constexpr float steadySemitones = 1;

} // namespace

Contour levelContour(std::span<const float> loudness) {
    const std::vector<float> points = dsp::sliceMeans(loudness, contourPoints);
    Contour contour{};
    dsp::scaleAndFloor(points, 2 * levelReach / std::fmax(dsp::peakOf(points), 1e-20F), -levelReach,
                       -levelReach, contour);
    return contour;
}

Contour pitchContour(std::span<const float> semitones) {
    const std::vector<float> points = dsp::sliceMeans(semitones, contourPoints);
    const float scale = pitchRms / std::hypot(dsp::deviationOf(points), steadySemitones);
    Contour contour{};
    dsp::scaleAndFloor(points, scale, -scale * dsp::meanOf(points), -INT8_MAX, contour);
    return contour;
}

} // namespace sonomorph::similarity
