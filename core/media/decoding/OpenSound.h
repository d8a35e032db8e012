#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/AudioSource.h"
#include "core/signal/audio/SoundFiles.h"

#include <memory>

namespace sonomorph::decoding {

/// As `openAudio`. Split files become the channels of one source.
Result<std::unique_ptr<audio::AudioSource>> openSound(const audio::SoundFiles& files);

/// The name without its extension, and without the channel of a split file.
std::string stemOf(const audio::SoundFiles& files);

} // namespace sonomorph::decoding
