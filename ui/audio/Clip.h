#pragma once

#include "core/base/Result.h"
#include "ui/audio/Passage.h"

#include <stop_token>

namespace sonomorph::ui {

/// Renders a passage to a new WAV file in `folder`, at the source's rate, depth and channels, and
/// returns where. Without varispeed its samples are exactly the source's. Nothing is overwritten.
Result<std::filesystem::path> renderClip(const Passage& passage, const std::string& description,
                                         const std::filesystem::path& folder,
                                         const std::stop_token& stop = {});

} // namespace sonomorph::ui
