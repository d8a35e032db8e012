#pragma once

#include "core/similarity/Signature.h"

#include <span>

namespace sonomorph::similarity {

/// Measures the mean weighted, squared distance from some signatures to many others. However many
/// they are, that takes one pass, since it is the distance from their centre plus their own spread.
class Probe {
public:
    /// Each aspect's squares count by its factor. Without examples, all distances are 0.
    Probe(std::span<const Signature> examples, const AspectValues& factors);

    void measure(std::span<const Signature> candidates, std::span<float> distances) const;

private:
    alignas(64) Coordinates scales_{};
    alignas(64) Coordinates scaledCentre_{};
    float spread_ = 0;
};

} // namespace sonomorph::similarity
