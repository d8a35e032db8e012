#pragma once

#include "core/training/classifiers/Gaussian.h"

namespace sonomorph::classifiers {

/// A hidden Markov model with one diagonal Gaussian in each state (Rabiner 1989).
class HiddenMarkov {
public:
    /// Fits it by Baum-Welch, starting from equal stretches of each sequence. Each row is a frame,
    /// with finite features; neighbouring rows of one group form a sequence.
    HiddenMarkov(const learning::Examples& frames, std::size_t stateCount);

    /// Of one frame or more, without a constant that is the same for all models.
    double logLikelihood(const learning::Matrix& frames) const;

private:
    /// The scaled forward pass over some rows.
    struct Forward {
        learning::DoubleMatrix emissions; ///< by frame and state, divided by that frame's scale
        learning::DoubleMatrix beliefs;   ///< each state's probability, given the frames so far
        double logLikelihood = 0;
    };
    /// Expected counts, from which the parameters follow.
    struct Counts {
        learning::DoubleMatrix occupancy; ///< by state and row
        learning::DoubleMatrix moves;     ///< laid out as `transitions_`
    };

    Forward forward(const learning::Matrix& frames, std::size_t first, std::size_t end) const;
    double count(const learning::Matrix& frames, std::size_t first, std::size_t end,
                 Counts& counts) const;
    void estimate(const learning::Matrix& frames, Counts counts);

    std::vector<Gaussian> states_;
    learning::DoubleMatrix transitions_; ///< from row to column; a last row for the start
};

} // namespace sonomorph::classifiers
