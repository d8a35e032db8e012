#include "core/similarity/Ranker.h"

#include "core/similarity/Layout.h"

#include <algorithm>
#include <cmath>

namespace sonomorph {
namespace {

AspectValues distancesBetween(const Signature& first, const Signature& second) {
    AspectValues distances{};
    for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
        int squares = 0;
        for (std::size_t at = aspectRuns[aspect].first; at < aspectRuns[aspect].end(); ++at) {
            squares += (first[at] - second[at]) * (first[at] - second[at]);
        }
        distances[aspect] = static_cast<float>(squares) / 6400;
    }
    return distances;
}

} // namespace

Ranker::Ranker(Likeness likeness) : likeness_(std::move(likeness)) {}

void Ranker::score(std::span<const Signature> candidates, std::span<float> scores) const {
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        const AspectValues alike = explain(candidates[index]);
        float weighted = 0;
        float total = 1e-9F;
        for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
            weighted += likeness_.weights[aspect] * alike[aspect];
            total += likeness_.weights[aspect];
        }
        scores[index] = weighted / total;
    }
}

AspectValues Ranker::explain(const Signature& candidate) const {
    AspectValues alike{};
    for (const Signature& example : likeness_.like) {
        const AspectValues distances = distancesBetween(example, candidate);
        for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
            alike[aspect] +=
                std::exp(-distances[aspect]) / static_cast<float>(likeness_.like.size());
        }
    }
    return alike;
}

} // namespace sonomorph
