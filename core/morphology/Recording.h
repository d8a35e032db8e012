#pragma once

#include "core/audio/Excerpts.h"
#include "core/descriptors/Tracks.h"

namespace sonomorph {

/// A sound that has been read to its end, from which any part can be described.
struct Recording {
    Tracks tracks;
    Excerpts audio;
};

} // namespace sonomorph
