#pragma once

#include "core/analysis/descriptors/Reading.h"

#include <array>

// All descriptors of a sound as a whole. The catalogue gives each its name and meaning.

namespace sonomorph::descriptors {

struct Modulation {
    Reading hz;
    Reading amplitude;
};

struct EnvelopeValues {
    Reading logAttackTime;
    Reading increasePerS;
    Reading decreasePerS;
    Reading centroidS;
    Reading effectiveDurationS;
};

/// Two lines that meet, fitted to a curve over a time axis from 0 to 1 (Peeters and Deruty).
struct TwoSlopes {
    Reading firstSlope;
    Reading secondSlope;
    Reading firstShare;
    Reading secondShare;
    Reading firstError;
    Reading secondError;
    Reading error;
};

struct LagValues {
    Reading periodicity;
    Reading periodS;
};

struct GlobalValues {
    Reading peakDbfs;
    Reading loudnessLufs;
    EnvelopeValues envelope;
    Modulation energyModulation;
    Modulation f0Modulation;
    Reading lowEnergyShare;
    TwoSlopes dynamic;
    Reading relativeEffectiveDuration;
    TwoSlopes melodic;
    LagValues lag;
};

/// The same values by `Descriptor::slot`, with NaN for none.
using GlobalRow = std::array<float, sizeof(GlobalValues) / sizeof(float)>;

} // namespace sonomorph::descriptors
