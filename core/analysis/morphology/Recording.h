#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/signal/audio/Excerpts.h"

namespace sonomorph::morphology {

/// A sound that has been read to its end, from which any part can be described.
struct Recording {
    descriptors::Tracks tracks;
    audio::Excerpts audio;
};

} // namespace sonomorph::morphology
