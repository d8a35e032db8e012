#pragma once

#include "core/signal/chain/Clip.h"

#include <array>
#include <map>
#include <string>

namespace sonomorph::rendering {

using Fields = std::map<std::string, std::string>;

/// A clip, with what names and describes its file.
struct NamedClip : chain::Clip {
    unsigned take = 0;            ///< its number in the sound, from 1; 0 if it is no take
    std::optional<Fields> fields; ///< with the user's edits; none for the file's own

    bool operator==(const NamedClip&) const = default;
};

enum class Depth : std::uint8_t { AsSource, Bits16, Bits24, Float32 };
inline constexpr std::array<std::string_view, 4> depthNames{"", "16", "24", "32f"};

inline constexpr double longestHandleS = 3600;
inline constexpr double longestFadeS = 3600;
inline constexpr double lowestSemitones = -48;
inline constexpr double highestSemitones = 48;
inline constexpr double mostGainDb = 120;
inline constexpr double lowestLufs = -70;

/// A preset, or a render's options: what is done to each clip, in this order. The default does
/// nothing.
struct Recipe {
    double handlesS = 0;
    std::vector<std::size_t> channels; ///< their places, from 0; empty for all
    chain::Fold fold = chain::Fold::None;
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

/// The clip with the recipe's clip settings applied. Reversals, pitches and gains accumulate. The
/// clip's channels override the recipe's, and the recipe's handles and fades replace the clip's
/// fades.
NamedClip applied(NamedClip clip, const Recipe& recipe);

} // namespace sonomorph::rendering
