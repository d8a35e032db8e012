#pragma once

#include "core/analysis/morphology/PartTracks.h"
#include "core/analysis/morphology/Shape.h"
#include "core/analysis/similarity/Signature.h"

#include <vector>

namespace sonomorph::similarity {

/// Drawn curves, each as two or more evenly spaced values from 0 to 1; empty if not drawn.
struct Sketch {
    std::vector<float> level;
    std::vector<float> pitch;
    std::vector<float> brightness;

    /// In the order of `Track`.
    static constexpr std::array curves{&Sketch::level, &Sketch::pitch, &Sketch::brightness};

    std::vector<float>& operator[](morphology::Track track) {
        return this->*curves[static_cast<std::size_t>(track)];
    }
    const std::vector<float>& operator[](morphology::Track track) const {
        return this->*curves[static_cast<std::size_t>(track)];
    }
    bool empty() const { return level.empty() && pitch.empty() && brightness.empty(); }
    bool operator==(const Sketch&) const = default;
};

/// What a drawn curve is compared with: the audible stretch of a track, on the scale of a
/// `Contour`.
using Outline = std::array<std::int8_t, 32>;

/// Only the brightness of `tracks` is beyond what a signature can stand in for, more coarsely.
Outline outlineOf(morphology::Track track, const std::optional<morphology::PartTracks>& tracks,
                  const morphology::Shape& shape, const Signature& signature);

/// Compares one drawn curve with outlines. Length plays no part, as outlines are stretched to it.
/// The curve is also tried a little hurried, delayed and shallower, at a small cost.
class SketchMatcher {
public:
    SketchMatcher(morphology::Track track, std::span<const float> curve);

    /// 0 for the drawn shape, and about 1 for another.
    float distanceTo(const Outline& outline) const;

private:
    struct Variant {
        std::array<std::int16_t, std::tuple_size_v<Outline>> points{};
        int cost = 0;
    };

    std::array<Variant, 6> variants_;
};

} // namespace sonomorph::similarity
