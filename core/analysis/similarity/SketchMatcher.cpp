#include "core/analysis/similarity/SketchMatcher.h"

#include "core/analysis/similarity/Layout.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace sonomorph::similarity {
namespace {

/// The sum of squares between the contours of unrelated sounds, roughly.
constexpr float unrelatedSquares = 30000;

/// The range of pitch that the height of the sketch pad stands for.
constexpr float padSemitones = 16;

/// The curve with its middle moved later, for a bend above 1, or earlier.
std::vector<float> warped(std::span<const float> curve, double bend) {
    constexpr std::size_t count = 8 * contourPoints;
    std::vector<float> points(count);
    for (std::size_t point = 0; point < count; ++point) {
        const double share = (static_cast<double>(point) + 0.5) / count;
        const double moved = bend >= 1 ? std::pow(share, bend) : 1 - std::pow(1 - share, 1 / bend);
        points[point] = dsp::interpolate(curve, moved * static_cast<double>(curve.size() - 1));
    }
    return points;
}

Contour contourFrom(Aspect aspect, std::vector<float> points, float depth) {
    if (aspect == Aspect::Melody) {
        dsp::scaleAndFloor(points, padSemitones * depth * depth * depth, 0, 0, points);
        return pitchContour(points);
    }
    // Relative to the curve's peak, so a flat line means the same at any height on the pad.
    const float top = std::max(dsp::peakOf(points), 1e-6F);
    dsp::scaleAndFloor(points, depth / top, 1 - depth, top > 1e-6F ? 0.0F : 1.0F, points);
    return levelContour(points);
}

} // namespace

SketchMatcher::SketchMatcher(Aspect aspect, std::span<const float> curve)
    : first_(runOf(aspect).first) {
    for (const double bend : {1.0, 0.78, 1.28, 0.6, 1.67}) {
        for (const float depth : {1.0F, 0.75F}) {
            Variant& variant = variants_.emplace_back();
            std::ranges::transform(contourFrom(aspect, warped(curve, bend), depth),
                                   variant.points.begin(), [](float value) {
                                       return static_cast<std::int16_t>(
                                           std::lround(std::min(value, 127.0F)));
                                   });
            variant.cost = static_cast<int>(1500 * std::abs(std::log(bend)) + 1200 * (1 - depth));
        }
    }
}

void SketchMatcher::addDistances(std::span<const Signature> candidates, float weight,
                                 std::span<float> sums) const {
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        // Fixed bounds and 16-bit differences let the compiler use multiply-add instructions.
        std::array<std::int16_t, contourPoints> contour{};
        std::copy_n(&candidates[index][first_], contourPoints, contour.begin());
        int least = INT_MAX;
        for (const Variant& variant : variants_) {
            int squares = variant.cost;
            for (std::size_t point = 0; point < contourPoints; ++point) {
                const auto difference =
                    static_cast<std::int16_t>(contour[point] - variant.points[point]);
                squares += difference * difference;
            }
            least = std::min(least, squares);
        }
        sums[index] += static_cast<float>(least) * (weight / unrelatedSquares);
    }
}

} // namespace sonomorph::similarity
