#pragma once

#include "core/morphology/Morphology.h"
#include "core/similarity/Signature.h"

namespace sonomorph {

Signature signatureOf(const Tracks& tracks, const Morphology& morphology, const Shape& shape);

/// Stands for silence, and lies far from every sound.
Signature silentSignature();

} // namespace sonomorph
