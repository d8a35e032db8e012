#include "db/search/rank/ByEar.h"

#include "core/base/text/SearchText.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr float leastScoreByEar = 0.5F;
constexpr std::size_t mostSoundsByEar = 500;

} // namespace

bool ByEar::suits(const std::string& text) {
    const text::SearchText search = text::parseSearchText(text);
    return !search.empty() && search.excluded.empty() &&
           std::ranges::none_of(search.alternatives, [](const auto& terms) {
               return !std::ranges::all_of(terms, &text::SearchTerm::isPlain);
           });
}

ByEar::ByEar(const SoundIndex& index, std::span<const float> relevance,
             std::span<const float> scores)
    : relevance_(relevance.begin(), relevance.end()), scores_(scores) {
    const SoundColumns& sounds = index.sounds();
    std::vector<std::pair<float, Slot>> found;
    for (Slot slot = 0; slot < relevance.size(); ++slot) {
        const float best = *std::max_element(scores.begin() + sounds.firstPart[slot],
                                             scores.begin() + sounds.firstPart[slot + 1]);
        if (best >= leastScoreByEar && relevance[slot] == 0 && sounds.isLive[slot] != 0) {
            found.emplace_back(-best, slot);
        }
    }
    const std::span best = std::span(found).first(std::min(found.size(), mostSoundsByEar));
    std::ranges::partial_sort(found, found.begin() + std::ssize(best));
    for (const auto& [score, slot] : best) {
        slots_.push_back(slot);
        relevance_[slot] = 1;
    }
}

void ByEar::bar(const SoundIndex& index, Allowed& allowed) const {
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    for (const Slot slot : slots_) {
        allowed.barredParts.resize(scores_.size());
        for (std::uint32_t part = firstPart[slot]; part < firstPart[slot + 1]; ++part) {
            allowed.barredParts[part] =
                scores_[part] < leastScoreByEar ? 1 : allowed.barredParts[part];
        }
    }
}

void ByEar::weigh(const SoundIndex& index, std::span<float> scores) const {
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    for (const Slot slot : slots_) {
        for (std::uint32_t part = firstPart[slot]; part < firstPart[slot + 1]; ++part) {
            scores[part] *= scores_[part];
        }
    }
}

void ByEar::mark(std::span<Match> matches) const {
    for (const Slot slot : slots_) {
        const auto match = std::ranges::lower_bound(matches, slot, {}, &Match::slot);
        if (match != matches.end() && match->slot == slot) {
            match->isByEar = true;
        }
    }
}

} // namespace sonomorph::db
