#pragma once

#include "core/morphology/Morphology.h"

namespace sonomorph {

/// What a sound is made of, rather than what shape it has: statistics of its spectra, and of the
/// texture and the ripple of its band envelopes. None depends on gain or on the silence around it.
Features timbreFeatures(const Tracks& tracks, const Morphology& morphology);

} // namespace sonomorph
