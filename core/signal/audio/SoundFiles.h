#pragma once

#include <filesystem>
#include <vector>

namespace sonomorph::audio {

/// Where a sound's channels are: in one file, or in split files of one channel each.
struct SoundFiles {
    SoundFiles(std::filesystem::path file = {}, std::vector<std::filesystem::path> splitFiles = {})
        : path(std::move(file)), split(std::move(splitFiles)) {}

    std::filesystem::path path;               ///< the one that the sound was found by
    std::vector<std::filesystem::path> split; ///< all of them in channel order, or none

    bool operator==(const SoundFiles&) const = default;
};

} // namespace sonomorph::audio
