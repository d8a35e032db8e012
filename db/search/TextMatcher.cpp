#include "db/search/TextMatcher.h"

#include "core/text/SearchText.h"
#include "db/store/CategoryTable.h"

namespace sonomorph::db {
namespace {

/// BM25 costs over a microsecond a match. Beyond this many, a match in the name is all that ranks.
constexpr std::size_t maxWeighedMatches = 20'000;

/// Gives each match a relevance above `floor`, and the best of them half more than that.
void weigh(std::vector<float>& relevance, float floor, Database& database, const SoundIndex& index,
           const std::string& expression) {
    const std::vector<Slot> matches = slotsMatching(database, index, expression);
    if (matches.size() > maxWeighedMatches) {
        for (const Slot slot : matches) {
            relevance[slot] = floor + 0.25F;
        }
        for (const Slot slot : slotsMatching(database, index, "name : (" + expression + ")")) {
            relevance[slot] += relevance[slot] == floor + 0.25F ? 0.25F : 0.0F;
        }
        return;
    }
    std::vector<std::pair<Slot, double>> weights;
    double best = std::numeric_limits<double>::min();
    Rows rows = database.query("SELECT rowid, -bm25(sound_text, 10, 8, 4, 2, 1) FROM sound_text"
                               " WHERE sound_text MATCH ?",
                               expression);
    while (rows.next()) {
        if (const std::optional<Slot> slot = index.slotOf(rows.integer<SoundId>(0))) {
            best = std::max(best, weights.emplace_back(*slot, rows.real(1)).second);
        }
    }
    for (const auto& [slot, weight] : weights) {
        relevance[slot] = floor + static_cast<float>(std::max(0.001, 0.5 * weight / best));
    }
}

} // namespace

std::vector<Slot> slotsMatching(Database& database, const SoundIndex& index,
                                const std::string& expression) {
    std::vector<Slot> slots;
    Rows rows = database.query("SELECT rowid FROM sound_text WHERE sound_text MATCH ?", expression);
    while (rows.next()) {
        if (const std::optional<Slot> slot = index.slotOf(rows.integer<SoundId>(0))) {
            slots.push_back(*slot);
        }
    }
    return slots;
}

const std::vector<float>& TextMatcher::relevance(Database& database, const SoundIndex& index,
                                                 const Query& query) {
    static const std::vector<float> noText;
    if (query.text.empty()) {
        return noText;
    }
    if (const std::tuple asked(query.text, query.useThesaurus, index.revision()); asked != asked_) {
        relevance_ = lookUp(database, index, query);
        asked_ = asked;
    }
    return relevance_;
}

std::vector<float> TextMatcher::lookUp(Database& database, const SoundIndex& index,
                                       const Query& query) {
    const text::SearchText search = text::parseSearchText(query.text);
    if (search.empty()) {
        return {};
    }
    const text::FtsExpressions asTyped = text::toFts(search);
    std::vector<float> relevance(index.slotCount(), asTyped.wanted.empty() ? 1.0F : 0.0F);
    if (asTyped.wanted.empty()) {
        for (const Slot slot : slotsMatching(database, index, asTyped.unwanted)) {
            relevance[slot] = 0;
        }
        return relevance;
    }
    if (query.useThesaurus) {
        if (thesaurusGeneration_ != index.generation()) {
            thesaurus_.emplace(readCategories(database));
            thesaurusGeneration_ = index.generation();
        }
        const std::string widened = text::toFts(search, std::cref(*thesaurus_)).wanted;
        if (widened != asTyped.wanted) {
            weigh(relevance, 0.0F, database, index, widened);
        }
    }
    weigh(relevance, 0.5F, database, index, asTyped.wanted);
    return relevance;
}

} // namespace sonomorph::db
