#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/signal/dsp/ParallelFilters.h"

namespace sonomorph::descriptors {

/// Fills the two fine tracks, `fine` and `power`, from a stream at the analysis rate.
class EnvelopeTracker {
public:
    EnvelopeTracker();

    void push(std::span<const float> samples, Tracks& tracks);
    void finish(Tracks& tracks);

private:
    void addStep(std::span<const float> step, Tracks& tracks);

    dsp::ParallelFilters filters_;
    std::array<float, fineSamples> step_{};
    std::size_t filled_ = 0;
};

} // namespace sonomorph::descriptors
