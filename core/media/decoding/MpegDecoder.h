#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

namespace sonomorph::decoding {

/// Decodes MPEG audio of layers I to III with libmpg123. libsndfile uses the same library, but
/// stops at a guessed length and lets it write to standard error.
OpenedDecoder openMpeg(const Bytes& frames);

} // namespace sonomorph::decoding
