#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/AudioSource.h"

#include <filesystem>
#include <memory>
#include <vector>

namespace sonomorph::decoding {

/// Where a sound's channels are: in one file, or in split files of one channel each.
struct SoundFiles {
    SoundFiles(std::filesystem::path file = {}, std::vector<std::filesystem::path> splitFiles = {})
        : path(std::move(file)), split(std::move(splitFiles)) {}

    std::filesystem::path path;               ///< the one that the sound was found by
    std::vector<std::filesystem::path> split; ///< all of them in channel order, or none

    /// Without the extension, and without the channel of a split file.
    std::string stem() const;

    bool operator==(const SoundFiles&) const = default;
};

/// As `openAudio`. Split files become the channels of one source.
Result<std::unique_ptr<audio::AudioSource>> openSound(const SoundFiles& files);

} // namespace sonomorph::decoding
