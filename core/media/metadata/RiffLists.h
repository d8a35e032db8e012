#pragma once

#include "core/media/decoding/Chunks.h"

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

struct ListItem {
    std::string id;
    std::string body;
};

/// The items of all LIST chunks of one type. `type` is in lower case.
std::vector<ListItem> listItems(const decoding::ChunkFile& file, std::string_view type);

} // namespace sonomorph::metadata
