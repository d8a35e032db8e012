#include "core/analysis/similarity/Contour.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>
#include <cstdint>

namespace sonomorph::similarity {
namespace {

constexpr float levelReach = 60; ///< the peak's coordinate; silence is its negative
constexpr float pitchRms = 40;
/// A pitch that deviates less than this is drawn flatter.
constexpr float steadySemitones = 1;

/// A sound that is certainly a hit is padded with silence up to this length.
constexpr double drawnHitS = 0.9;
/// Of power: loudness halves every 10 dB (Stevens).
constexpr float loudnessExponent = 0.3F;
/// How much of its contour a melody loses if it is certainly stable.
constexpr float stableFlattening = 0.85F;

} // namespace

Contour levelContour(std::span<const float> loudness, std::size_t count) {
    Contour contour = dsp::sliceMeans(loudness, count);
    dsp::scaleAndFloor(contour, 2 * levelReach / std::fmax(dsp::peakOf(contour), 1e-20F),
                       -levelReach, -levelReach, contour);
    return contour;
}

Contour drawnLevel(std::vector<float> powers, double lengthS, float impulsiveness,
                   std::size_t count) {
    const double afterS = impulsiveness * std::max(drawnHitS - lengthS, 0.0);
    powers.resize(powers.size() + static_cast<std::size_t>(static_cast<double>(powers.size()) *
                                                           afterS / std::fmax(lengthS, 0.002)));
    std::vector<float> loudness = dsp::sliceMeans(powers, count);
    dsp::logarithms(loudness, 1 / std::max(dsp::peakOf(loudness), 1e-30F), 1e-9F, loudness);
    dsp::exponentials(loudness, loudnessExponent, loudness);
    return levelContour(loudness, count);
}

Contour pitchContour(std::span<const float> semitones, std::size_t count, float stability) {
    Contour contour = dsp::sliceMeans(semitones, count);
    const float scale = (1 - stableFlattening * stability) * pitchRms /
                        std::hypot(dsp::deviationOf(contour), steadySemitones);
    dsp::scaleAndFloor(contour, scale, -scale * dsp::meanOf(contour), -INT8_MAX, contour);
    return contour;
}

} // namespace sonomorph::similarity
