#pragma once

#include "core/analysis/descriptors/GlobalValues.h"
#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::descriptors {

/// The periodicity and the period of Peeters and Deruty, II-D1, from how alike the MFCC of frames
/// are at each lag up to 20 s. None for silence, for a sound that never changes, and for fewer than
/// ten sounding frames.
LagValues measureLagFunction(const Tracks& tracks);

} // namespace sonomorph::descriptors
