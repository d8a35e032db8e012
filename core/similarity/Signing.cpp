#include "core/similarity/Signing.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/Level.h"
#include "core/similarity/Layout.h"

namespace sonomorph {
namespace {

void put(Signature& signature, Aspect aspect, const Features& values, float scale) {
    for (std::size_t index = 0; index < values.size(); ++index) {
        signature[runOf(aspect).first + index] = static_cast<std::int8_t>(
            std::lround(std::clamp(values[index] * scale, -127.0F, 127.0F)));
    }
}

Features timbreOf(const Tracks& tracks, TimeSpan core) {
    const std::vector<float> weights = frameCurve(tracks, core, &FrameTrace::loudness);
    const float total = sum(weights) + 1e-20F;
    Features features;
    for (std::size_t order = 1; order <= mfccCount; ++order) {
        const std::vector<float> values =
            frameCurve(tracks, core, [=](const FrameTrace& frame) { return frame.mfcc[order]; });
        const float mean = dot(values, weights) / total;
        const float scale = std::sqrt(static_cast<float>(order)) / 10;
        append(features,
               {mean * scale, std::sqrt(centralSums(values, weights, mean)[0] / total) * scale});
    }
    return features;
}

} // namespace

Signature signatureOf(const Tracks& tracks, const Morphology& morphology, const Shape& shape) {
    Signature signature{};
    put(signature, Aspect::Timbre, timbreOf(tracks, morphology.core), 20);
    put(signature, Aspect::Dynamics,
        relativeDb(sliceMeans(fineCurve(tracks, morphology.core), contourPoints), -40), 1.5F);
    Features contour = sliceMeans(contourOf(morphology.melody), contourPoints);
    scaleAndFloor(contour, 1, -meanOf(contour), -INFINITY, contour);
    put(signature, Aspect::Melody, contour, 5);
    put(signature, Aspect::Rhythm,
        {morphology.iteration.grain.height, morphology.iteration.repetition.height,
         shape.periodS ? logSeconds(*shape.periodS) / 5 : 0.0F},
        100);
    put(signature, Aspect::Pitch, {morphology.traits.pitchMidi - 70}, 2.5F);
    put(signature, Aspect::Length, {logSeconds(morphology.core.lengthS())}, 25);
    return signature;
}

Signature silentSignature() {
    Signature signature{};
    signature.fill(-127);
    return signature;
}

} // namespace sonomorph
