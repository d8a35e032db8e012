#include "core/similarity/Ranker.h"

#include "core/similarity/Layout.h"
#include "core/similarity/Metric.h"

#include <numeric>

namespace sonomorph {
namespace {

/// From a distance at which unrelated sounds lie at 1.
float scoreAt(float distance) {
    return 1 / (1 + distance + 2 * distance * distance);
}

} // namespace

Ranker::Ranker(Likeness likeness) : likeness_(std::move(likeness)) {
    const AspectValues& weights = likeness_.weights;
    const float total = std::accumulate(weights.begin(), weights.end(), 0.0F);
    for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
        const float share = total > 0 ? weights[aspect] / total : 0.0F;
        factors_[aspect] = share / shippedMetric().unrelated[aspect];
    }
    if (!likeness_.sketch.level.empty()) {
        sketches_.emplace_back(Aspect::Dynamics, likeness_.sketch.level);
    }
    if (!likeness_.sketch.pitch.empty()) {
        sketches_.emplace_back(Aspect::Melody, likeness_.sketch.pitch);
    }
}

void Ranker::score(std::span<const Signature> candidates, std::span<float> scores) const {
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        const Signature& candidate = candidates[index];
        // The examples together count as much as the sketch, if there are both.
        float distance = 0;
        for (const Signature& example : likeness_.like) {
            distance +=
                distanceBetween(example, candidate) / static_cast<float>(likeness_.like.size());
        }
        for (const SketchMatcher& sketch : sketches_) {
            distance += sketch.distanceTo(candidate) / static_cast<float>(sketches_.size());
        }
        float score =
            scoreAt(likeness_.like.empty() || sketches_.empty() ? distance : distance / 2);
        for (const Signature& counterExample : likeness_.unlike) {
            const float likeness = scoreAt(distanceBetween(counterExample, candidate));
            score *= 1 - likeness * likeness;
        }
        scores[index] = score;
    }
}

AspectValues Ranker::explain(const Signature& candidate) const {
    AspectValues alike{};
    for (const Signature& example : likeness_.like) {
        const AspectValues squares = squaredDistances(example, candidate);
        for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
            alike[aspect] += squares[aspect] / static_cast<float>(likeness_.like.size());
        }
    }
    for (std::size_t aspect = 0; aspect < aspectCount && !likeness_.like.empty(); ++aspect) {
        alike[aspect] = scoreAt(alike[aspect] / shippedMetric().unrelated[aspect]);
    }
    return alike;
}

float Ranker::distanceBetween(const Signature& first, const Signature& second) const {
    const AspectValues squares = squaredDistances(first, second);
    return std::inner_product(squares.begin(), squares.end(), factors_.begin(), 0.0F);
}

} // namespace sonomorph
