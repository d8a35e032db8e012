#pragma once

#include "core/analysis/similarity/Probe.h"
#include "core/analysis/similarity/Space.h"

#include <span>
#include <vector>

namespace sonomorph::similarity {

/// Weights run from 0 (ignored) to 1, and only their ratios matter.
inline constexpr AspectValues defaultWeights{1.0F, 0.15F, 0.05F, 0.1F, 0.05F, 0.05F};

/// What the results should resemble.
struct Likeness {
    std::vector<Signature> like;
    std::vector<Signature> unlike;
    AspectValues weights = defaultWeights;
    Space space = signatureSpace(); ///< of the examples, and of all that may be scored

    bool empty() const { return like.empty() && unlike.empty(); }
};

/// Maps a distance to a score: 1 at distance 0, and 0.25 at 1, where unrelated sounds lie.
inline float scoreAt(float distance) {
    return 1 / (1 + distance + 2 * distance * distance);
}

/// The factor on each aspect's squared distance that puts unrelated sounds at 1 on average.
AspectValues distanceFactors(const AspectValues& weights, Space space = signatureSpace());

/// Scores signatures against a likeness. May be used from several threads at once.
class Ranker {
public:
    explicit Ranker(Likeness likeness);

    /// Writes a score for each candidate: 1 for a perfect match, and about a quarter for an
    /// unrelated sound. Several examples ask for what they have in common. The nearer a candidate
    /// is to a counter-example, the more its score is reduced.
    void score(std::span<const Signature> candidates, std::span<float> scores) const;

    /// How alike a candidate is to the examples in each aspect, from 0 to 1; zeros without any.
    AspectValues explain(const Signature& candidate) const;

private:
    Likeness likeness_;
    Probe liked_;
    std::vector<Probe> disliked_;
};

} // namespace sonomorph::similarity
