#pragma once

#include "core/media/decoding/Decoder.h"
#include "core/media/decoding/FileKind.h"

#include <string>
#include <utility>
#include <vector>

namespace sonomorph::decoding {

/// Decodes with FFmpeg's libraries, which the first call loads.
OpenedDecoder openWithFfmpeg(const Identity& file);

struct ContainerTags {
    std::vector<std::pair<std::string, std::string>> tags; ///< names and values
    std::vector<std::pair<double, std::string>> chapters;  ///< starts in seconds, and titles
};

/// For the containers that we do not parse ourselves. Empty if the file cannot be opened.
ContainerTags readTagsWithFfmpeg(const Identity& file);

} // namespace sonomorph::decoding
