#pragma once

#include "core/base/TimeSpan.h"
#include "core/media/decoding/SoundFiles.h"

#include <set>

namespace sonomorph::ui {

/// A stretch of a sound, as it is to be heard.
struct Passage {
    decoding::SoundFiles files;
    double fileDurationS = 0;
    TimeSpan span;
    bool reversed = false;
    double semitones = 0;              ///< varispeed: the length changes with the pitch
    std::vector<std::size_t> channels; ///< their places; empty for all

    double speed() const;
    bool operator==(const Passage&) const = default;
};

/// The channels that the user has soloed and muted, by their places. A solo overrules a mute.
struct Soloing {
    std::set<std::size_t> soloed;
    std::set<std::size_t> muted;

    bool isHeard(std::size_t channel) const {
        return soloed.empty() ? !muted.contains(channel) : soloed.contains(channel);
    }
    /// Of so many; empty for all.
    std::vector<std::size_t> heard(std::size_t channels) const;

    bool operator==(const Soloing&) const = default;
};

/// Those of the places that a sound of so many channels has, or else all of its own.
std::vector<std::size_t> placesAmong(std::vector<std::size_t> places, std::size_t channels);

/// An event with a moment before it, so that its attack is whole.
TimeSpan withLead(TimeSpan event, double fileDurationS);

} // namespace sonomorph::ui
