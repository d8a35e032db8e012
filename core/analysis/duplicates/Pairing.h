#pragma once

#include "core/analysis/duplicates/Seeds.h"

namespace sonomorph::duplicates {

/// How well two moments agree. The scores are roughly log-likelihood ratios.
struct Agreement {
    float score = 0;      ///< if the copy may have been filtered
    float plainScore = 0; ///< if the spectrum should be unchanged
    float clash = 0;      ///< from 0 to 1: how much the loudest bands differ in centroid or balance
    float prominence = 0; ///< the lower of the two
    float gainDb = 0;
    float gainErrorDb = 0;  ///< the error that an inexact shift causes on a changing level
    bool isOutside = false; ///< outside either sound, so the other may hold anything
};

/// A shift, with the agreement of each moment in its range.
struct Candidate : Seed {
    Indexed<Agreement> agreements;
    float evidence = 0; ///< the sum over its runs
    float gainDb = 0;   ///< the median over its runs

    const Agreement& at(int index) const { return agreements[index - first]; }
    /// The shift in whole steps.
    int steps() const { return static_cast<int>(std::floor(shift / double{phases} + 0.5)); }
};

/// Two tracks at one resolution, and the shifts at which parts of them agree.
struct Pairing {
    /// Neither track may be silent or coarse. The first has the longer step, used for both.
    Pairing(const BandTrack& oneTrack, const BandTrack& otherTrack);

    const Moment& otherAt(int index, int shift) const { return other[phases * index + shift]; }
    /// The part of a range that both sounds have.
    Seed clipped(Seed seed) const;
    /// How many steps a moment lies inside both sounds. A trim disturbs the moments near the ends.
    double depthOf(int index, int shift) const;

    double stepS;
    double oneS;
    double otherS;
    int tailShift; ///< the shift at which both end together
    Indexed<Moment> one;
    Indexed<Moment> other; ///< has `phases` moments for each moment of `one`
    float oneContent;      ///< the number of prominent steps
    float otherContent;
    float leastEvidence;           ///< the least score for a run to count
    Indexed<Candidate> candidates; ///< the best first
};

/// Moments from `first` to `end`, and the sum of their scores.
struct Run {
    int first = 0;
    int end = 0;
    float score = 0;
};

/// The stretches whose scores add up to more than `least`. One ends where its sum has fallen far
/// below its highest: the X-drop rule of sequence alignment.
std::vector<Run> runsOf(const Seed& range, float least, const auto& scoreAt) {
    constexpr float drop = 5;
    std::vector<Run> runs;
    Run best{range.first, range.first};
    float sum = 0;
    for (int index = range.first; index <= range.end; ++index) {
        sum += index < range.end ? scoreAt(index) : -INFINITY;
        if (sum > best.score) {
            best = {best.first, index + 1, sum};
        } else if (sum <= std::max(best.score - drop, 0.0F)) {
            if (best.score > least) {
                runs.push_back(best);
            }
            best = {index + 1, index + 1};
            sum = 0;
        }
    }
    return runs;
}

} // namespace sonomorph::duplicates
