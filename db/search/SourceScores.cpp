#include "db/search/SourceScores.h"

#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sonomorph::db {
namespace {

/// What the source's weight counts for. The model hears a second at a time and knows long sounds
/// well, but the signature tells short hits apart better.
float sourceFactorAt(double lengthS) {
    constexpr double shortS = 2;
    constexpr double longS = 4;
    constexpr double ofShort = 1.4;
    constexpr double ofLong = 4;
    return static_cast<float>(
        std::lerp(ofShort, ofLong, std::clamp((lengthS - shortS) / (longS - shortS), 0.0, 1.0)));
}

/// On the scale of the signature's scores: 1 for the same sound, a quarter for an unrelated one.
float scoreAtCosine(float cosine) {
    const float distance = std::max(1 - cosine, 0.0F);
    return 1 / (1 + distance + 2 * distance * distance);
}

} // namespace

SourceScores::SourceScores(const MeaningIndex& index, const Query& query,
                           std::span<const ExampleSound> liked,
                           std::span<const ExampleSound> disliked)
    : index_(&index) {
    const listening::MeaningTable& table = index.table();
    listening::Direction common{};
    for (const ExampleSound& example : liked) {
        dsp::addScaled(table.centred(*example.meaning), 1 / static_cast<float>(liked.size()),
                       common);
    }
    scores_ = liked.empty() ? std::vector(table.size(), 1.0F) : table.likenesses(common);
    std::ranges::transform(scores_, scores_.begin(), scoreAtCosine);
    for (const ExampleSound& example : disliked) {
        std::ranges::transform(scores_, table.likenesses(table.centred(*example.meaning)),
                               scores_.begin(), [](float score, float cosine) {
                                   const float likeness = scoreAtCosine(cosine);
                                   return score * (1 - likeness * likeness);
                               });
    }
    const Weights& weights = weightsOf(query);
    const float own =
        weights[sourceAspect] *
        sourceFactorAt(
            (liked.empty() ? disliked : liked).front().heardParts.front().span.lengthS());
    const float others = std::accumulate(weights.begin(), weights.end() - 1, 0.0F);
    // The examples together count as much as a sketch.
    share_ = own > 0 ? own / (own + others) * (query.sketch.empty() ? 1.0F : 0.5F) : 0;
}

std::optional<float> SourceScores::of(std::size_t part) const {
    const MeaningIndex::Row row = empty() ? MeaningIndex::noRow : index_->rows()[part];
    return row == MeaningIndex::noRow ? std::nullopt : std::optional(scores_[row]);
}

// A harmonic mean of scores is a mean of their distances.
void SourceScores::blendInto(std::span<float> scores) const {
    for (std::size_t part = 0; share_ > 0 && part < scores.size(); ++part) {
        if (const std::optional<float> own = of(part)) {
            scores[part] *= *own / (share_ * scores[part] + (1 - share_) * *own + 1e-30F);
        } else if (share_ == 1) {
            scores[part] = 0;
        }
    }
}

} // namespace sonomorph::db
