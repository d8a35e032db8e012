#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/ChannelLayout.h"
#include "core/signal/chain/Clip.h"

#include <span>

namespace sonomorph::chain {

/// Selects, reorders and folds down a source's channels, as a clip asks.
class Routing {
public:
    /// With `sorts`, speaker channels are put in WAV order, unless the clip selects channels.
    static Result<Routing> plan(const audio::ChannelLayout& source, const Clip& clip, bool sorts);

    const audio::ChannelLayout& layout() const { return layout_; }

    /// The source channel that each output channel copies; empty if channels are mixed.
    std::span<const std::size_t> origins() const;
    bool changesNothing() const;

    /// Valid until the next call.
    std::span<double> route(std::span<const double> interleaved);

    /// Whether phase cancellation has removed over 90% of the energy mixed so far.
    bool cancels() const { return mixedEnergy_ < partsEnergy_ / 10; }

private:
    Routing() = default;
    void fold(Fold kind);

    std::size_t sourceChannels_ = 0;
    std::vector<std::size_t> places_;
    std::vector<std::vector<double>> gains_; ///< by output, then by input; empty to copy
    audio::ChannelLayout layout_;
    std::vector<double> routed_;
    double partsEnergy_ = 0;
    double mixedEnergy_ = 0;
};

} // namespace sonomorph::chain
