#pragma once

#include "core/signal/audio/Excerpts.h"

namespace sonomorph::analysis {

/// An estimate of the sound in `span` as it would be without the bed that lies around it within
/// `bed`. It begins at `span` and runs on a little, as a decay does under the bed.
std::vector<float> withoutBed(audio::Excerpts& audio, TimeSpan span, TimeSpan bed);

} // namespace sonomorph::analysis
