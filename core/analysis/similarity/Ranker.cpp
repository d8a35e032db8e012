#include "core/analysis/similarity/Ranker.h"

#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/Metric.h"

#include <algorithm>
#include <numeric>

namespace sonomorph::similarity {
namespace {

/// In runs of a fixed length, which the compiler turns into vector code.
void scoreEach(std::span<float> distances) {
    constexpr std::size_t run = 16;
    const auto score = [](auto some) {
        for (std::size_t at = 0; at < some.size(); ++at) {
            some[at] = scoreAt(some[at]);
        }
    };
    for (; distances.size() >= run; distances = distances.subspan(run)) {
        score(distances.first<run>());
    }
    score(distances);
}

} // namespace

AspectValues distanceFactors(const AspectValues& weights, Space space) {
    const AspectValues unrelated = unrelatedIn(space).value();
    const float total = std::accumulate(weights.begin(), weights.end(), 0.0F);
    AspectValues factors{};
    for (std::size_t aspect = 0; aspect < aspectCount && total > 0; ++aspect) {
        factors[aspect] = weights[aspect] / total / unrelated[aspect];
    }
    return factors;
}

Ranker::Ranker(Likeness likeness)
    : likeness_(std::move(likeness)),
      liked_(likeness_.like, distanceFactors(likeness_.weights, likeness_.space)) {
    for (const Signature& counterExample : likeness_.unlike) {
        disliked_.emplace_back(std::span(&counterExample, 1),
                               distanceFactors(likeness_.weights, likeness_.space));
    }
}

void Ranker::score(std::span<const Signature> candidates, std::span<float> scores) const {
    scores = scores.first(candidates.size());
    if (likeness_.like.empty()) {
        std::ranges::fill(scores, 0.0F);
    } else {
        liked_.measure(candidates, scores);
    }
    scoreEach(scores);
    std::vector<float> distances(disliked_.empty() ? 0 : candidates.size());
    for (const Probe& counterExample : disliked_) {
        counterExample.measure(candidates, distances);
        for (std::size_t index = 0; index < scores.size(); ++index) {
            const float likeness = scoreAt(distances[index]);
            scores[index] *= 1 - likeness * likeness;
        }
    }
}

AspectValues Ranker::explain(const Signature& candidate) const {
    const AspectValues unrelated = unrelatedIn(likeness_.space).value();
    AspectValues alike{};
    for (const Signature& example : likeness_.like) {
        const AspectValues squares = squaredDistances(example, candidate);
        for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
            alike[aspect] += squares[aspect] / static_cast<float>(likeness_.like.size());
        }
    }
    for (std::size_t aspect = 0; aspect < aspectCount && !likeness_.like.empty(); ++aspect) {
        alike[aspect] = scoreAt(alike[aspect] / unrelated[aspect]);
    }
    return alike;
}

} // namespace sonomorph::similarity
