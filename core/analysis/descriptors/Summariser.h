#pragma once

#include "core/analysis/descriptors/FrameValues.h"
#include "core/analysis/descriptors/GlobalValues.h"

#include <deque>
#include <vector>

namespace sonomorph::descriptors {

/// Summarises frame descriptors for a whole sound: mean, variance and derivative weighted by
/// loudness (Peeters 2004, 10), and unweighted quantiles (Lerch, 3.2.10), over the frames above the
/// noise threshold.
///
/// To bound the memory, frames are summed a minute at a time, with the threshold set by the loudest
/// frame so far. A minute is dropped if it lies wholly below the final threshold. Beyond 80
/// minutes, quantiles are taken from an even sample of the frames.
class Summariser {
public:
    /// As a share of the loudest frame's energy: 40 dB below it.
    static constexpr float noiseThreshold = 1e-4F;

    Summariser();

    /// A frame that overhangs an end of the file sees the cut as a click. It is passed over unless
    /// it is 1 dB louder than all others, as for a hit at the very start.
    void add(const FrameValues& values, bool overhangs);

    /// The values that `summaryKeys()` names, with NaN for none. A descriptor that is defined for
    /// less than a tenth of the weight is none, so that a stray pitch in noise is not reported.
    std::vector<float> finish(const GlobalValues& globals);

private:
    struct Weighed {
        FrameRow row;
        float energy;
        float loudness;
        bool overhangs;
    };

    using Sums = std::array<double, frameValueCount>;

    struct Block {
        float loudestEnergy = 0;
        double allWeight = 0;
        Sums weight{};
        Sums value{};
        Sums square{};
        Sums stepWeight{};
        Sums step{};
    };

    struct Column {
        std::size_t slot;
        std::deque<float> values;
    };

    void addToColumns(const Weighed& frame, float energy);
    void foldPending();
    void thinColumns();
    /// The energy that is compared with the noise threshold: 0 for an ignored frame.
    float countedEnergy(const Weighed& frame) const;
    Block mergedBlocks() const;
    std::vector<float> heardValues(std::size_t slot) const;

    std::vector<Weighed> pending_;
    std::deque<Block> blocks_;
    std::vector<Column> columns_;
    std::deque<float> energies_; ///< of the frames in the columns
    std::size_t columnStride_ = 1;
    std::size_t heardFrames_ = 0;
    float loudestInside_ = 0;
    float loudest_ = 0;
};

} // namespace sonomorph::descriptors
