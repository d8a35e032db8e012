#include "db/search/rank/Likenesses.h"

#include "core/analysis/similarity/Metric.h"

#include <algorithm>
#include <functional>

namespace sonomorph::db {
namespace {

/// None unless each of the examples has a vector in the space.
std::optional<std::vector<similarity::Signature>>
vectorsIn(similarity::Space space, std::span<const ExampleSound> examples) {
    std::vector<similarity::Signature> vectors;
    for (const ExampleSound& example : examples) {
        const auto found = std::ranges::find_if(
            example.vectors, [space](const auto& vector) { return vector.first == space; });
        if (found == example.vectors.end()) {
            return std::nullopt;
        }
        vectors.push_back(found->second);
    }
    return vectors;
}

} // namespace

std::vector<similarity::Likeness> likenessesOf(const Query& query,
                                               std::span<const ExampleSound> liked,
                                               std::span<const ExampleSound> disliked) {
    std::vector<similarity::Likeness> likenesses;
    const similarity::AspectValues weights = withoutSource(weightsOf(query));
    const auto add = [&](similarity::Space space) {
        const auto like = vectorsIn(space, liked);
        const auto unlike = vectorsIn(space, disliked);
        if (like && unlike && similarity::unrelatedIn(space)) {
            likenesses.push_back({*like, *unlike, weights, space});
        }
    };
    for (int version = similarity::currentSignatureVersion; version > 0; --version) {
        add(similarity::signatureSpace(version));
    }
    add(similarity::summarySpace);
    std::erase_if(likenesses, std::mem_fn(&similarity::Likeness::empty));
    return likenesses;
}

} // namespace sonomorph::db
