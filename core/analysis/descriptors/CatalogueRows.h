#pragma once

#include "core/analysis/descriptors/Catalogue.h"

#include <vector>

namespace sonomorph::descriptors {

/// Builds the one table of descriptors, which ties each field of `FrameValues` and `GlobalValues`
/// to its name and its text. Read it through `catalogue()`.
std::vector<Descriptor> listDescriptors();

} // namespace sonomorph::descriptors
