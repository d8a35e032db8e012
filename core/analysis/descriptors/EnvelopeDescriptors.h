#pragma once

#include "core/analysis/descriptors/GlobalValues.h"

#include <span>

namespace sonomorph::descriptors {

/// The descriptors of the RMS envelope (Peeters 2004, 3), from mean squares at `powerRateHz`. All
/// are none for silence.
EnvelopeValues measureEnvelope(std::span<const float> powers);

/// The share of frames whose RMS is below the mean, from the first to the last above the noise
/// threshold (Srinivasan and Kankanhalli, 4.3). None for silence.
Reading lowEnergyShare(std::span<const float> energies);

} // namespace sonomorph::descriptors
