#include "db/search/rank/SourceScores.h"

#include "core/base/Parallel.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sonomorph::db {
namespace {

/// The factor on the source weight, by the example's length. The model works on one-second windows
/// and does well on long sounds, but the signature tells short hits apart better.
float sourceFactorAt(double lengthS) {
    constexpr double shortS = 2;
    constexpr double longS = 4;
    constexpr double ofShort = 1.4;
    constexpr double ofLong = 4;
    return static_cast<float>(
        std::lerp(ofShort, ofLong, std::clamp((lengthS - shortS) / (longS - shortS), 0.0, 1.0)));
}

/// The reciprocal of a score on the signature's scale: 1 for the same sound, 4 if unrelated.
float remotenessAt(float cosine) {
    const float distance = std::max(1 - cosine, 0.0F);
    return 1 + distance + 2 * distance * distance;
}

} // namespace

SourceScores::SourceScores(const EmbeddingIndex& index, const Query& query,
                           std::span<const ExampleSound> liked,
                           std::span<const ExampleSound> disliked)
    : index_(&index) {
    const listening::EmbeddingTable& table = index.table();
    listening::Direction common{};
    for (const ExampleSound& example : liked) {
        dsp::addScaled(table.centred(*example.embedding), 1 / static_cast<float>(liked.size()),
                       common);
    }
    cosines_ = liked.empty() ? std::vector(table.size(), 1.0F) : table.likenesses(common);
    for (const ExampleSound& example : disliked) {
        kept_.resize(table.size(), 1);
        std::ranges::transform(kept_, table.likenesses(table.centred(*example.embedding)),
                               kept_.begin(), [](float kept, float cosine) {
                                   return kept * (1 - std::pow(remotenessAt(cosine), -2.0F));
                               });
    }
    const Weights& weights = weightsOf(query);
    const float own =
        weights[sourceAspect] *
        sourceFactorAt((liked.empty() ? disliked : liked).front().parts.front().span.lengthS());
    const float others = std::accumulate(weights.begin(), weights.end() - 1, 0.0F);
    share_ = own > 0 ? own / (own + others) : 0;
}

std::optional<float> SourceScores::of(std::size_t part) const {
    const EmbeddingIndex::Row row = empty() ? EmbeddingIndex::noRow : index_->rows()[part];
    return row == EmbeddingIndex::noRow ? std::nullopt : std::optional(1 / remotenessOf(row));
}

float SourceScores::remotenessOf(EmbeddingIndex::Row row) const {
    const float remoteness = remotenessAt(cosines_[row]);
    return kept_.empty() ? remoteness : remoteness / std::max(kept_[row], 1e-6F);
}

// A weighted harmonic mean of the two scores, which averages their distances.
void SourceScores::blendInto(std::span<float> scores) const {
    forEachShare(share_ > 0 ? scores.size() : 0, [&](std::size_t first, std::size_t count) {
        const std::span<const EmbeddingIndex::Row> rows = index_->rows();
        const float share = share_;
        for (std::size_t part = first; part < first + count; ++part) {
            if (rows[part] != EmbeddingIndex::noRow) {
                scores[part] /=
                    share * scores[part] * remotenessOf(rows[part]) + (1 - share) + 1e-30F;
            } else if (share == 1) {
                scores[part] = 0;
            }
        }
    });
}

} // namespace sonomorph::db
