#pragma once

#include "core/decoding/Decoder.h"
#include "core/decoding/FileKind.h"

namespace sonomorph::decoding {

/// Decodes with FFmpeg's libraries, which the first call loads.
OpenedDecoder openWithFfmpeg(const Identity& file);

} // namespace sonomorph::decoding
