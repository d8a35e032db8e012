#pragma once

#include <set>
#include <vector>

namespace sonomorph::ui {

/// The indices of the channels that the user has soloed and muted. Solo overrides mute.
struct Soloing {
    std::set<std::size_t> soloed;
    std::set<std::size_t> muted;

    bool isHeard(std::size_t channel) const {
        return soloed.empty() ? !muted.contains(channel) : soloed.contains(channel);
    }
    /// The indices of the audible channels out of `channels`; empty if all are audible.
    std::vector<std::size_t> heard(std::size_t channels) const;

    bool operator==(const Soloing&) const = default;
};

/// The indices in `places` that are below `channels`; if none is, those of all channels.
std::vector<std::size_t> placesAmong(std::vector<std::size_t> places, std::size_t channels);

} // namespace sonomorph::ui
