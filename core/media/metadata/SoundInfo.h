#pragma once

#include "core/media/metadata/FieldCollector.h"

#include <string_view>

namespace sonomorph::metadata {

/// Reads Native Instruments' tags from an ID3 object with this description, in any of their three
/// forms: XML, MessagePack, and length-prefixed UTF-16. Other objects are ignored.
void readSoundInfo(std::string_view description, std::string_view object, FieldCollector& fields);

} // namespace sonomorph::metadata
