#include "db/search/rank/MapVectors.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

/// Estimates the mean squared distance between signatures, from pairs half the list apart.
float spreadOf(std::span<const similarity::Signature> signatures) {
    const std::size_t pairs = std::min<std::size_t>(signatures.size() / 2, 1000);
    float spread = 0;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        const std::size_t first = pair * (signatures.size() / 2) / pairs;
        for (std::size_t at = 0; at < similarity::signatureSize; ++at) {
            const auto difference = static_cast<float>(
                signatures[first][at] - signatures[first + signatures.size() / 2][at]);
            spread += difference * difference / static_cast<float>(pairs);
        }
    }
    return spread;
}

} // namespace

// Embeddings are randomly rotated, so summing their coordinates is a random projection: it roughly
// preserves distances, and is nearly orthogonal to the signature that it is added to.
void mixInEmbeddings(const SoundIndex& index, const EmbeddingIndex& embeddings,
                     std::span<const Hit> hits, std::span<similarity::Signature> signatures) {
    std::vector<EmbeddingIndex::Row> rows;
    for (const Hit& hit : hits) {
        const std::optional<std::size_t> part = index.partOf(hit.sound, hit.part);
        rows.push_back(part ? embeddings.rows()[*part] : EmbeddingIndex::noRow);
    }
    if (10 * static_cast<std::size_t>(std::ranges::count(rows, EmbeddingIndex::noRow)) >
        rows.size()) {
        return;
    }
    // Unrelated embeddings lie at a squared distance of 2, so they count twice as much.
    const float embeddingScale = std::sqrt(spreadOf(signatures));
    for (std::size_t place = 0; place < hits.size(); ++place) {
        std::array<float, similarity::signatureSize> sums{};
        std::ranges::copy(signatures[place], sums.begin());
        if (rows[place] != EmbeddingIndex::noRow) {
            const listening::Direction direction =
                embeddings.table().centred(embeddings.table().code(rows[place]));
            for (std::size_t first = 0; first < direction.size(); first += sums.size()) {
                dsp::addScaled(std::span(direction).subspan(first, sums.size()), embeddingScale,
                               sums);
            }
        }
        std::ranges::transform(sums, signatures[place].begin(), [](float sum) {
            return static_cast<std::int8_t>(std::lround(std::clamp(sum / 2, -127.0F, 127.0F)));
        });
    }
}

} // namespace sonomorph::db
