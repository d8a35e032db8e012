#pragma once

#include "core/media/metadata/FieldCollector.h"

#include <string_view>

/// The chunks that recorders and sound librarians write.
namespace sonomorph::metadata {

/// Takes the `sNOTE=…` lines of field recorders for the fields that they are.
void readBext(std::string_view chunk, FieldCollector& fields);

/// Takes names in any letter case, and as much of ill-formed XML as can be made out.
void readIxml(std::string_view chunk, FieldCollector& fields);

/// The field that an attribute of Cubase or Nuendo stands for; empty if none.
std::string_view steinbergField(std::string_view attribute);

} // namespace sonomorph::metadata
