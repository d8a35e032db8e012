#pragma once

#include "core/media/decoding/Bytes.h"

#include <string>
#include <string_view>
#include <vector>

/// The structure of MP4 and QuickTime files.
namespace sonomorph::decoding {

struct Box {
    std::string type;
    Bytes body;
};

std::vector<Box> boxesIn(Bytes parent);

/// The body of the first box along a path such as "moov/udta"; empty if there is none.
Bytes findBox(const Bytes& parent, std::string_view path);

/// The body of the first `trak` box whose handler is of a type such as "soun" or "vide".
Bytes findTrackBox(const Bytes& file, std::string_view handler);

} // namespace sonomorph::decoding
