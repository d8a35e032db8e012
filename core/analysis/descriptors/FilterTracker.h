#pragma once

#include "core/analysis/descriptors/Spectrum.h"
#include "core/signal/dsp/FilterBank.h"

namespace sonomorph::descriptors {

/// Follows the most excited of 160 mel filters by Viterbi decoding (Peeters and Deruty, II-C1).
class FilterTracker {
public:
    static constexpr std::size_t filterCount = 160;

    /// The logarithm of each filter's share of the power.
    using Excitation = std::array<float, filterCount>;

    static dsp::FilterBank filtersFor(const Spectrum& spectrum);
    static Excitation excitationOf(const Spectrum& spectrum, const dsp::FilterBank& filters);

    FilterTracker();

    void add(const Excitation& excitation);

    /// Returns the number of the filter for each frame. Nothing may be added after it.
    std::vector<float> finish();

private:
    /// Steps have a deviation of 5 filters, and none is longer than four times that.
    static constexpr std::size_t longestStep = 20;

    using Scores = std::array<float, filterCount + 2 * longestStep>;

    /// Backtracks along the best path so far and fixes it. Done once a minute, to bound the memory.
    void decide();

    std::array<float, 2 * longestStep + 1> stepScores_{};
    Scores scores_{};
    /// The scores before each undecided frame, from which `decide` recomputes the best path.
    std::vector<Scores> history_;
    std::vector<float> path_;
};

} // namespace sonomorph::descriptors
