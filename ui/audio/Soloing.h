#pragma once

#include <set>
#include <vector>

namespace sonomorph::ui {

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

} // namespace sonomorph::ui
