#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/ChannelLayout.h"
#include "core/signal/chain/Clip.h"

#include <span>

namespace sonomorph::chain {

/// Selects, reorders and folds down a source's channels, as a clip asks.
class Routing {
public:
    /// With `sorts`, speakers that the user has not chosen are put in WAV's order.
    static Result<Routing> plan(const audio::ChannelLayout& source, const Clip& clip, bool sorts);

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

} // namespace sonomorph::chain
