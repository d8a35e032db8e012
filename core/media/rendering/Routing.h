#pragma once

#include "core/media/rendering/Recipe.h"

namespace sonomorph::rendering {

/// Leads a source's channels to those of a render.
class Routing {
public:
    /// With `sorts`, speakers that the user has not chosen are put in WAV's order.
    static Result<Routing> plan(const audio::ChannelLayout& source, const Recipe& recipe,
                                bool sorts);

    const audio::ChannelLayout& layout() const { return layout_; }

    /// For each channel, the place in the source that it is a copy of; empty if they are mixed.
    std::span<const std::size_t> origins() const;
    bool changesNothing() const;

    /// Valid until the next call.
    std::span<double> route(std::span<const double> interleaved);

    /// Whether most of what was mixed so far has cancelled out.
    bool cancels() const { return mixedEnergy_ < partsEnergy_ / 10; }

private:
    Routing() = default;
    void fold(Fold kind);

    std::size_t sourceChannels_ = 0;
    std::vector<std::size_t> places_;
    std::vector<std::vector<double>> gains_; ///< for each channel, of each place; empty to copy
    audio::ChannelLayout layout_;
    std::vector<double> routed_;
    double partsEnergy_ = 0;
    double mixedEnergy_ = 0;
};

} // namespace sonomorph::rendering
