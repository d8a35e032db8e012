#pragma once

#include "core/analysis/similarity/Probe.h"
#include "core/analysis/similarity/SketchMatcher.h"
#include "core/analysis/similarity/Space.h"

#include <span>
#include <vector>

namespace sonomorph::similarity {

/// Weights run from 0 (ignored) to 1, and only their ratios matter.
inline constexpr AspectValues defaultWeights{1.0F, 0.15F, 0.05F, 0.1F, 0.05F, 0.05F};

/// Drawn curves, each as two or more evenly spaced values from 0 to 1; empty if not drawn.
struct Sketch {
    std::vector<float> level;
    std::vector<float> pitch;

    bool empty() const { return level.empty() && pitch.empty(); }
    bool operator==(const Sketch&) const = default;
};

/// What the results should resemble.
struct Likeness {
    std::vector<Signature> like;
    std::vector<Signature> unlike;
    AspectValues weights = defaultWeights;
    Sketch sketch;
    Space space = signatureSpace(); ///< of the examples, and of all that may be scored

    bool empty() const { return like.empty() && unlike.empty() && sketch.empty(); }
};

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
    std::vector<SketchMatcher> sketches_;
};

} // namespace sonomorph::similarity
