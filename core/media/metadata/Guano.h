#pragma once

#include "core/media/metadata/FieldCollector.h"

#include <string_view>

namespace sonomorph::metadata {

/// Reads the `Name: value` lines that recorders of bats and other wildlife write.
void readGuano(std::string_view chunk, FieldCollector& fields);

} // namespace sonomorph::metadata
