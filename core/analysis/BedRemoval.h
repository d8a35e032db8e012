#pragma once

#include "core/signal/audio/Excerpts.h"

namespace sonomorph::analysis {

/// Estimates the sound in `span` without its bed (the background, which spans `bed`), by spectral
/// subtraction. The result starts at `span` and runs a little longer, to include the masked decay.
std::vector<float> withoutBed(audio::Excerpts& audio, TimeSpan span, TimeSpan bed);

} // namespace sonomorph::analysis
