#include "core/analysis/TypicalTake.h"

#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::analysis {
namespace {

/// The least median score of the other takes against the typical one. Unrelated sounds score 0.25.
constexpr float leastLikeness = 0.5F;
constexpr std::size_t mostComparedTakes = 64;

similarity::Signature meanSignature(std::span<const similarity::Signature> signatures) {
    similarity::Coordinates mean{};
    for (const similarity::Signature& signature : signatures) {
        similarity::Coordinates own{};
        std::ranges::copy(signature, own.begin());
        dsp::addScaled(own, 1 / static_cast<float>(signatures.size()), mean);
    }
    return similarity::signatureAt(mean);
}

} // namespace

std::optional<Part> typicalTakeOf(const Analysis& analysis) {
    const similarity::Space space = similarity::signatureSpace(analysis.whole.signatureVersion);
    std::vector<const Part*> takes;
    std::vector<similarity::Signature> signatures;
    for (const Part& event : analysis.events) {
        if (event.role == Role::Inside || event.role == Role::Stretch) {
            return std::nullopt;
        }
        if (event.role == Role::Take && takes.size() < mostComparedTakes) {
            takes.push_back(&event);
            signatures.push_back(event.signature);
        }
    }
    if (takes.size() < 2 || !similarity::unrelatedIn(space)) {
        return std::nullopt;
    }
    std::vector<float> scores(takes.size());
    similarity::Ranker({.like = signatures, .space = space}).score(signatures, scores);
    const std::size_t typical = dsp::placeOfMaximum(scores);
    similarity::Ranker({.like = {signatures[typical]}, .space = space}).score(signatures, scores);
    std::vector<similarity::Signature> alike;
    for (std::size_t take = 0; take < takes.size(); ++take) {
        if (scores[take] >= leastLikeness) {
            alike.push_back(signatures[take]);
        }
    }
    scores.erase(scores.begin() + static_cast<std::ptrdiff_t>(typical));
    if (dsp::quantile(scores, 0.5F) < leastLikeness) {
        return std::nullopt;
    }
    Part take = *takes[typical];
    take.signature = meanSignature(alike);
    return take;
}

} // namespace sonomorph::analysis
