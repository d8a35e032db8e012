#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/AudioSource.h"

#include <filesystem>
#include <memory>

namespace sonomorph::decoding {

class Bytes;

/// Opens a sound file for reading, by its content rather than its extension. The source has at
/// least one frame and is within Limits.h. Safe to call from several threads.
Result<std::unique_ptr<audio::AudioSource>> openAudio(const std::filesystem::path& path);

/// The same for a file that is open already.
Result<std::unique_ptr<audio::AudioSource>> openAudio(const Bytes& content,
                                                      const std::filesystem::path& path);

/// The same for content alone, so formats that need a second file cannot be opened.
Result<std::unique_ptr<audio::AudioSource>> openAudio(const Bytes& content);

/// Whether a file could be read once FFmpeg is installed.
bool isForLackOfFfmpeg(const Failure& failure);

} // namespace sonomorph::decoding
