#pragma once

#include "core/analysis/morphology/Pulse.h"

namespace sonomorph::morphology {

/// The core of a sound without its tail. Profiles are judged on this, so a room does not turn a
/// riser into a swell.
struct Body {
    TimeSpan span;
    BandEnvelopes envelopes; ///< of `span`

    /// The knee of the loudness, after which it falls for good. If the source stops there with a
    /// clear step, `span` ends there too.
    double kneeS = 0;
    float kneeDb = 0; ///< the loudness just before it, against the top
    float stepDb = 0; ///< how much more it falls there than the decay after it explains
};

Body bodyOf(const descriptors::Tracks& tracks, TimeSpan core);

} // namespace sonomorph::morphology
