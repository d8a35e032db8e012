#pragma once

#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Pulse.h"

namespace sonomorph::morphology {

/// How the level flickers some 15 to 100 times a second, which is heard as roughness or grit.
struct Surface {
    /// The RMS flicker of the loudness against its trend, in the median tenth of a second, so that
    /// one onset does not count.
    float flicker = 0;
    /// The features for the surface profile. Steady noise flickers too, but independently in each
    /// band; grains move all the bands together and upwards.
    Features features;
};

Surface measureSurface(const BandEnvelopes& envelopes, const Pulse& grain);

} // namespace sonomorph::morphology
