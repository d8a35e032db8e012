#pragma once

#include "core/media/metadata/FieldCollector.h"

#include <string_view>

/// The chunks that recorders and sound librarians write.
namespace sonomorph::metadata {

/// Also parses the `sNOTE=…` lines of field recorders into separate fields.
void readBext(std::string_view chunk, FieldCollector& fields);

/// Accepts names in any letter case, and reads as much of ill-formed XML as it can.
void readIxml(std::string_view chunk, FieldCollector& fields);

/// The field that an attribute of Cubase or Nuendo stands for; empty if none.
std::string_view steinbergField(std::string_view attribute);

} // namespace sonomorph::metadata
