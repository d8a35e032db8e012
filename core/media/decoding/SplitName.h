#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace sonomorph::decoding {

/// The name of a file that may hold one channel of a sound: "Rain.Ls.wav", "ZOOM0001_Tr2.WAV".
struct SplitName {
    std::string stem;   ///< "Rain"
    std::string suffix; ///< "Ls"
    std::string key;    ///< equal for the names of one sound
    int track = 0;      ///< from 1; 0 if the suffix names a channel
    /// Whether the suffix implies a split file. Takes also end in _1, and footsteps in _L and _R.
    bool isTelling = false;
};

std::optional<SplitName> parseSplitName(const std::filesystem::path& file);

/// What the names of these files say that their channels carry.
audio::ChannelLayout splitLayout(std::span<const std::filesystem::path> files);

} // namespace sonomorph::decoding
