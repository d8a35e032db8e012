#pragma once

#include "core/base/TimeSpan.h"
#include "core/signal/audio/SoundFiles.h"

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

namespace sonomorph::chain {

enum class Fold : std::uint8_t {
    None,
    FrontPair, ///< left and right as they are; mid-side and ambisonics are decoded to them
    Stereo,
    Mono,
};

/// How a sound is used. The player and every render take this value. Its members apply in order.
struct Clip {
    audio::SoundFiles files;
    std::optional<TimeSpan> span;      ///< none for all of it
    std::vector<std::size_t> channels; ///< their places, from 0; empty for all
    Fold fold = Fold::None;
    bool reversed = false;
    double semitones = 0; ///< varispeed: the length changes with the pitch
    double fadeInS = 0;   ///< linear; fades that would overlap are shortened alike
    double fadeOutS = 0;
    double gainDb = 0;

    double speed() const { return std::exp2(semitones / 12); }

    /// Reverses the clip. The fades swap, so that each stays at its end of the source.
    void reverse() {
        reversed = !reversed;
        std::swap(fadeInS, fadeOutS);
    }

    bool operator==(const Clip&) const = default;
};

} // namespace sonomorph::chain
