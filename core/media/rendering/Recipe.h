#pragma once

#include "core/base/TimeSpan.h"
#include "core/media/decoding/SoundFiles.h"

#include <array>
#include <map>

namespace sonomorph::rendering {

using Fields = std::map<std::string, std::string>;

/// What becomes one file: a sound, or a part of it.
struct Clip {
    decoding::SoundFiles files;
    std::optional<TimeSpan> span; ///< none for all of it
    unsigned take = 0;            ///< its number in the sound, from 1; 0 if it is no take
    std::optional<Fields> fields; ///< with the user's edits; none for the file's own

    bool operator==(const Clip&) const = default;
};

enum class Depth : std::uint8_t { AsSource, Bits16, Bits24, Float32 };
inline constexpr std::array<std::string_view, 4> depthNames{"", "16", "24", "32f"};

enum class Fold : std::uint8_t {
    None,
    FrontPair, ///< left and right as they are; mid-side and ambisonics are decoded to them
    Stereo,
    Mono,
};

inline constexpr double longestHandleS = 3600;
inline constexpr double longestFadeS = 3600;
inline constexpr double lowestSemitones = -48;
inline constexpr double highestSemitones = 48;
inline constexpr double mostGainDb = 120;
inline constexpr double lowestLufs = -70;

/// What is done to a clip, in this order. As it stands, nothing is.
struct Recipe {
    double handlesS = 0;
    std::vector<std::size_t> channels; ///< their places, from 0; empty for all
    Fold fold = Fold::None;
    bool reversed = false;
    double semitones = 0; ///< varispeed: the length changes with the pitch
    int rateHz = 0;       ///< 0 for the source's
    double fadeInS = 0;
    double fadeOutS = 0;
    std::optional<double> loudnessLufs; ///< takes the place of the gain
    double gainDb = 0;
    Depth depth = Depth::AsSource;
    std::string nameTemplate; ///< empty for the source's name, with what was done to it

    bool operator==(const Recipe&) const = default;
};

} // namespace sonomorph::rendering
