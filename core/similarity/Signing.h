#pragma once

#include "core/morphology/Morphology.h"
#include "core/similarity/Contour.h"
#include "core/similarity/Metric.h"

namespace sonomorph {

/// What a signature is made from.
struct Portrait {
    // These go through the metric's embeddings.
    Features timbre;
    Features dynamics;
    Features rhythm;

    // These are coordinates as they stand.
    Contour level{};
    Features melody;
    Features beat;
    Features pitch;
    float length = 0;
};

/// How many coordinates each embedding must give.
inline constexpr std::size_t timbreDimensions = 64;
inline constexpr std::size_t dynamicsDimensions = 8;
inline constexpr std::size_t rhythmDimensions = 12;

Portrait portraitOf(const Tracks& tracks, const Morphology& morphology);

Signature signatureOf(const Portrait& portrait, const Metric& metric = shippedMetric());

/// Stands for silence, and lies far from every sound.
Signature silentSignature();

} // namespace sonomorph
