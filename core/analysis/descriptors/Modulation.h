#pragma once

#include "core/analysis/descriptors/GlobalValues.h"
#include "core/analysis/descriptors/Tracks.h"

// Tremolo and vibrato (Peeters 2004, 3.1.3.2).

namespace sonomorph::descriptors {

/// The RMS level over the sustained part, as its departure from its exponential trend: 0.1 is 10%
/// above. At the frame rate; empty if the part is shorter than a quarter of a second.
std::vector<float> sustainedLevel(const Tracks& tracks, TimeSpan span);

/// The fundamental over the sustained part, in cents from its linear trend. Empty if the part is
/// too short, or if less than two thirds of it has a pitch.
std::vector<float> sustainedPitch(const Tracks& tracks, TimeSpan span);

/// Like `sustainedPitch`, over any given part.
std::vector<float> pitchDepartures(const Tracks& tracks, TimeSpan part);

/// The strongest sinusoid of a level or pitch curve, within a range of rates. Both values are none
/// for an empty curve, and the rate is none if the amplitude is below `negligible`.
Modulation strongestModulation(std::span<const float> curve, double slowestHz, double fastestHz,
                               float negligible);

} // namespace sonomorph::descriptors
