#pragma once

#include "core/analysis/morphology/Morphology.h"
#include "core/analysis/similarity/Contour.h"
#include "core/analysis/similarity/Metric.h"

namespace sonomorph::similarity {

/// What a signature is made from.
struct SignatureFeatures {
    // These go through the metric's feature maps.
    morphology::Features timbre;
    morphology::Features dynamics;
    morphology::Features rhythm;

    // These are coordinates as they stand.
    Contour level = Contour(contourPoints);
    morphology::Features melody;
    morphology::Features beat;
    morphology::Features pitch;
    float length = 0;
};

/// How many coordinates each feature map must give.
inline constexpr std::size_t timbreDimensions = 64;
inline constexpr std::size_t dynamicsDimensions = 8;
inline constexpr std::size_t rhythmDimensions = 12;

SignatureFeatures signatureFeaturesOf(const descriptors::Tracks& tracks,
                                      const morphology::Morphology& morphology);

Signature signatureOf(const SignatureFeatures& measured, const Metric& metric = shippedMetric());

/// Stands for silence, and lies far from every sound.
Signature silentSignature();

/// Rounds coordinates, such as a blend of signatures, after normalising the timbre vector.
Signature signatureAt(Coordinates coordinates);

} // namespace sonomorph::similarity
