#include "db/search/rank/Matches.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

struct ScoredParts {
    std::span<const SoundId> ids;
    std::span<const std::uint32_t> firstPart;
    std::span<const float> scores;
    std::span<const std::uint8_t> passing;

    /// With a negative score if no part passes.
    Match bestOf(std::size_t slot) const {
        const auto scoreOf = [this](std::uint32_t part) {
            return passing[part] != 0 ? std::max(0.0F, std::min(scores[part], 1.0F)) : -1.0F;
        };
        const std::uint32_t whole = firstPart[slot];
        std::uint32_t best = whole;
        float score = scoreOf(whole);
        for (std::uint32_t event = whole + 1; event < firstPart[slot + 1]; ++event) {
            best = scoreOf(event) > score ? event : best;
            score = std::max(score, scoreOf(event));
        }
        return {static_cast<Slot>(slot), static_cast<std::uint32_t>(ids[slot]),
                (best - whole) & 0x7FFF'FFFFU, false, score};
    }
};

} // namespace

void findMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                 std::span<const float> textRelevance, std::vector<Match>& matches) {
    matches.resize(passing.soundsBefore.back());
    Passing::forEachBlock(passing.soundsBefore.size() - 1, [&](std::size_t block) {
        const ScoredParts parts{index.sounds().ids, index.sounds().firstPart, scores,
                                passing.parts};
        const std::span<const float> relevance = textRelevance;
        Match* next = matches.data() + passing.soundsBefore[block];
        const Match* const end = matches.data() + passing.soundsBefore[block + 1];
        for (std::size_t slot = block * Passing::blockSlots; next != end; ++slot) {
            if (Match best = parts.bestOf(slot); best.score >= 0) {
                best.score *= relevance.empty() ? 1 : relevance[slot];
                *next++ = best;
            }
        }
    });
}

// Skips each run of slots whose peak score is below the k-th best so far, which is most of them.
void findBestMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                     std::size_t count, std::vector<Match>& matches) {
    constexpr std::size_t runSlots = 128;
    const ScoredParts parts{index.sounds().ids, index.sounds().firstPart, scores, passing.parts};
    std::vector<float> highest(std::max<std::size_t>(count, 1)); // a min-heap
    matches.clear();
    for (std::size_t first = 0; first < index.slotCount(); first += runSlots) {
        const std::size_t end = std::min(first + runSlots, index.slotCount());
        if (dsp::peakOf(scores.first(parts.firstPart[end]).subspan(parts.firstPart[first])) <
            highest.front()) {
            continue;
        }
        for (std::size_t slot = first; slot < end; ++slot) {
            const Match best = parts.bestOf(slot);
            if (best.score >= highest.front()) {
                matches.push_back(best);
            }
            if (best.score > highest.front()) {
                std::ranges::pop_heap(highest, std::greater());
                highest.back() = best.score;
                std::ranges::push_heap(highest, std::greater());
            }
        }
    }
}

} // namespace sonomorph::db
