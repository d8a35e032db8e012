#pragma once

#include "core/audio/AudioSource.h"
#include "core/base/Result.h"

#include <filesystem>
#include <memory>

namespace sonomorph {

/// Opens a sound file for reading, by its content rather than its extension.
Result<std::unique_ptr<AudioSource>> openAudio(const std::filesystem::path& path);

} // namespace sonomorph
