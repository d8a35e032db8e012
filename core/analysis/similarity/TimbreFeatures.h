#pragma once

#include "core/analysis/morphology/Morphology.h"

namespace sonomorph::similarity {

/// What a sound is made of, rather than what shape it has: statistics of its spectra, and of the
/// texture and the ripple of its band envelopes. None depends on gain or on the silence around it.
morphology::Features timbreFeatures(const descriptors::Tracks& tracks,
                                    const morphology::Morphology& morphology);

} // namespace sonomorph::similarity
