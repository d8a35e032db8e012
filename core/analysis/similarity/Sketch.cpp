#include "core/analysis/similarity/Sketch.h"

#include "core/analysis/similarity/Contour.h"
#include "core/analysis/similarity/Layout.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <climits>
#include <numbers>

namespace sonomorph::similarity {
namespace {

using morphology::PartTracks;
using morphology::Track;

constexpr std::size_t outlinePoints = std::tuple_size_v<Outline>;

/// The sum of squares between the outlines of unrelated sounds, roughly.
constexpr float unrelatedSquares = 60000;

/// The range of pitch that the height of the sketch pad stands for.
constexpr float padSemitones = 16;
/// Brightness wavers more than pitch, so it must move this much farther to count.
constexpr float brightnessSlack = 3;

/// The curve with its middle moved later, for a bend above 1, or earlier.
std::vector<float> warped(std::span<const float> curve, double bend) {
    constexpr std::size_t count = 4 * outlinePoints;
    std::vector<float> points(count);
    for (std::size_t point = 0; point < count; ++point) {
        const double share = (static_cast<double>(point) + 0.5) / count;
        const double moved = bend >= 1 ? std::pow(share, bend) : 1 - std::pow(1 - share, 1 / bend);
        points[point] = dsp::interpolate(curve, moved * static_cast<double>(curve.size() - 1));
    }
    return points;
}

std::vector<float> contourFrom(Track track, std::vector<float> points, float depth) {
    if (track != Track::Level) {
        dsp::scaleAndFloor(points, padSemitones * depth * depth * depth, 0, 0, points);
        return pitchContour(points, outlinePoints);
    }
    // Relative to the curve's peak, so a flat line means the same at any height on the pad.
    const float top = std::max(dsp::peakOf(points), 1e-6F);
    dsp::scaleAndFloor(points, depth / top, 1 - depth, top > 1e-6F ? 0.0F : 1.0F, points);
    return levelContour(points, outlinePoints);
}

std::vector<float> levelOutline(const PartTracks& tracks, const morphology::Shape& shape) {
    constexpr float rangeDb = 38;
    std::vector<float> all(PartTracks::points);
    std::ranges::transform(tracks[Track::Level], all.begin(), PartTracks::levelDbOf);
    dsp::exponentials(all, std::numbers::ln10_v<float> / 10, all);
    const std::span<const float> powers = dsp::stretchAbove(all, dsp::dbToPower(-rangeDb));
    const double lengthS = (shape.timing->endS - shape.timing->onsetS) *
                           static_cast<double>(powers.size()) / PartTracks::points;
    static const morphology::ClassIndex impulsive =
        morphology::classNamed(morphology::Profile::Dynamic, "impulsive");
    return drawnLevel({powers.begin(), powers.end()}, lengthS,
                      shape.chances[morphology::Profile::Dynamic][impulsive], outlinePoints);
}

/// Leaves out the tail, rests, and what is too faint to follow.
std::vector<float> heightOutline(Track track, const PartTracks& tracks,
                                 const morphology::Shape& shape) {
    constexpr float rangeDb = 30;
    std::vector<float> semitones;
    for (std::size_t point = 0; point < PartTracks::points; ++point) {
        if (tracks[Track::Pitch][point] > 0 &&
            PartTracks::levelDbOf(tracks[Track::Level][point]) > -rangeDb) {
            semitones.push_back(PartTracks::semitonesOf(tracks[track][point]) /
                                (track == Track::Pitch ? 1 : brightnessSlack));
        }
    }
    semitones.resize(std::max<std::size_t>(semitones.size(), 1));
    static const morphology::ClassIndex stable =
        morphology::classNamed(morphology::Profile::Melodic, "stable");
    return pitchContour(semitones, outlinePoints,
                        track == Track::Pitch ? shape.chances[morphology::Profile::Melodic][stable]
                                              : 0);
}

template <class Value>
std::array<Value, outlinePoints> rounded(std::span<const float> contour) {
    std::array<Value, outlinePoints> points{};
    std::ranges::transform(contour, points.begin(), [](float value) {
        return static_cast<Value>(std::lrint(std::fmin(value, INT8_MAX)));
    });
    return points;
}

} // namespace

Outline outlineOf(Track track, const std::optional<PartTracks>& tracks,
                  const morphology::Shape& shape, const Signature& signature) {
    if (tracks && shape.timing) {
        return rounded<std::int8_t>(track == Track::Level ? levelOutline(*tracks, shape)
                                                          : heightOutline(track, *tracks, shape));
    }
    Outline outline{};
    const std::size_t first =
        runOf(track == Track::Level ? Aspect::Dynamics : Aspect::Melody).first;
    for (std::size_t point = 0; point < outlinePoints && track != Track::Brightness; ++point) {
        outline[point] = signature[first + point * contourPoints / outlinePoints];
    }
    return outline;
}

SketchMatcher::SketchMatcher(Track track, std::span<const float> curve) {
    Variant* variant = variants_.data();
    for (const double bend : {1.0, 0.88, 1.14}) {
        for (const float depth : {1.0F, 0.75F}) {
            *variant++ = {rounded<std::int16_t>(contourFrom(track, warped(curve, bend), depth)),
                          static_cast<int>(9000 * std::abs(std::log(bend)) + 2400 * (1 - depth))};
        }
    }
}

float SketchMatcher::distanceTo(const Outline& outline) const {
    // Fixed bounds and 16-bit differences let the compiler use multiply-add instructions.
    std::array<std::int16_t, outlinePoints> points{};
    std::ranges::copy(outline, points.begin());
    int least = INT_MAX;
    for (const Variant& variant : variants_) {
        int squares = variant.cost;
        for (std::size_t point = 0; point < outlinePoints; ++point) {
            const auto difference =
                static_cast<std::int16_t>(points[point] - variant.points[point]);
            squares += difference * difference;
        }
        least = std::min(least, squares);
    }
    return static_cast<float>(least) / unrelatedSquares;
}

} // namespace sonomorph::similarity
