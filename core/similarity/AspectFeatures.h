#pragma once

#include "core/morphology/Morphology.h"
#include "core/similarity/Signature.h"

namespace sonomorph {

/// For each aspect, in the order of `Aspect`, the raw measurements that its part of a signature is
/// made from. None depends on gain or on the silence around the sound.
using AspectFeatures = std::array<Features, aspectCount>;

AspectFeatures aspectFeatures(const Tracks& tracks, const Morphology& morphology);

} // namespace sonomorph
