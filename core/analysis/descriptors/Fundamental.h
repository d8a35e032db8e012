#pragma once

#include "core/analysis/descriptors/Correlation.h"
#include "core/analysis/descriptors/PeakPicker.h"

namespace sonomorph::descriptors {

struct Fundamental {
    Reading hz;            ///< none for noise
    float periodicity = 0; ///< the autocorrelation at the best period, from 0 to 1, also for noise
};

/// Finds each frame's fundamental, from two cycles a window up to 5 kHz. The peaks of the
/// autocorrelation propose periods, and the spectral peaks choose among them and refine the winner,
/// so the fundamental itself may be missing.
class FundamentalTracker {
public:
    Fundamental find(const Spectrum& spectrum, const Correlation& correlation,
                     std::span<const Peak> strongPeaks);

    void interrupt() { *this = {}; }

    bool operator==(const FundamentalTracker&) const = default;

private:
    float lastHz_ = 0;             ///< the last frame's best guess, even if it was rejected
    std::size_t steadyFrames_ = 0; ///< saturates at `framesOfSteadiness`
};

} // namespace sonomorph::descriptors
