#include "core/analysis/TypicalTake.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/similarity/Metric.h"
#include "core/similarity/Ranker.h"

namespace sonomorph::analysis {
namespace {

/// The median score of the other takes against the typical one. Unrelated sounds reach a quarter.
constexpr float leastLikeness = 0.5F;
constexpr std::size_t mostComparedTakes = 64;

} // namespace

const Part* typicalTakeOf(const Analysis& analysis) {
    const similarity::Space space = similarity::signatureSpace(analysis.whole.signatureVersion);
    std::vector<const Part*> takes;
    std::vector<similarity::Signature> signatures;
    for (const Part& event : analysis.events) {
        if (event.role == Role::Inside || event.role == Role::Stretch) {
            return nullptr;
        }
        if (event.role == Role::Take && takes.size() < mostComparedTakes) {
            takes.push_back(&event);
            signatures.push_back(event.signature);
        }
    }
    if (takes.size() < 2 || !similarity::unrelatedIn(space)) {
        return nullptr;
    }
    std::vector<float> scores(takes.size());
    similarity::Ranker({.like = signatures, .space = space}).score(signatures, scores);
    const std::size_t typical = dsp::placeOfMaximum(scores);
    similarity::Ranker({.like = {signatures[typical]}, .space = space}).score(signatures, scores);
    scores.erase(scores.begin() + static_cast<std::ptrdiff_t>(typical));
    return dsp::quantile(scores, 0.5F) >= leastLikeness ? takes[typical] : nullptr;
}

} // namespace sonomorph::analysis
