#pragma once

#include "core/media/decoding/FileKind.h"

#include <string>
#include <vector>

namespace sonomorph::decoding {

/// The `NAME=value` lines of FLAC, and of the first stream in Ogg; none for other files.
std::vector<std::string> readVorbisComments(const Identity& file);

} // namespace sonomorph::decoding
