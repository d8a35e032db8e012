#pragma once

#include "core/media/metadata/Collectors.h"

#include <string_view>

namespace sonomorph::metadata {

/// Reads Dublin Core's and Dynamic Media's properties, and the markers of Adobe's editors.
void readXmp(std::string_view packet, Collectors& found);

} // namespace sonomorph::metadata
