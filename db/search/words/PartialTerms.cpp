#include "db/search/words/PartialTerms.h"

#include "core/base/text/WordForms.h"
#include "core/base/text/Words.h"
#include "db/search/query/ShapeWords.h"

#include <cassert>
#include <cmath>

namespace sonomorph::db {
namespace {

/// Stop words, each between spaces.
constexpr std::string_view fillerWords =
    " a an and as at being by effect effects for from fx in into is it its like of on onto or sfx "
    "some sound sounds that the then to very while with ";

/// A term's weight: about 1, so that two words outweigh any one; 0 for a stop word.
double worthOf(const text::SearchTerm& term, const metadata::Thesaurus& thesaurus) {
    const std::string word = text::searchKey(term.text);
    if (fillerWords.find(' ' + word + ' ') != std::string_view::npos) {
        return 0;
    }
    std::vector<std::string> forms = text::formsOf(word);
    forms.push_back(word);
    const bool isName = std::ranges::any_of(
        forms, [&thesaurus](const std::string& form) { return thesaurus.isName(form); });
    return 1 + (isName ? 0.3 : 0) + (std::ranges::any_of(forms, metadata::isUcsWord) ? 0.15 : 0) -
           (shapeWordsIn(term.text).empty() ? 0 : 0.2);
}

} // namespace

std::vector<bool> termsToKeep(std::span<const text::SearchTerm> terms,
                              std::span<const TermScores> scores,
                              std::span<const std::uint8_t> isAllowed,
                              const metadata::Thesaurus& thesaurus) {
    assert(terms.size() <= mostAdvisedTerms);
    // A bit for each term.
    std::vector<std::uint16_t> setsBySlot(isAllowed.size());
    std::size_t required = 0;
    std::vector<double> worths;
    for (std::size_t term = 0; term < terms.size(); ++term) {
        const auto bit = static_cast<std::uint16_t>(1U << term);
        const bool isRequired = !terms[term].isPlain();
        required |= isRequired ? bit : 0U;
        worths.push_back(isRequired ? 0.01 : worthOf(terms[term], thesaurus));
        for (std::size_t slot = 0; slot < scores[term].size(); ++slot) {
            setsBySlot[slot] |= scores[term][slot] >= leastScoreAsTyped ? bit : std::uint16_t{0};
        }
    }
    std::vector<std::size_t> soundsBySet(std::size_t{1} << terms.size());
    for (std::size_t slot = 0; slot < isAllowed.size(); ++slot) {
        soundsBySet[setsBySlot[slot]] += isAllowed[slot];
    }
    std::vector<bool> best;
    std::pair<double, double> bestWorth{0, INFINITY};
    for (std::size_t set = 1; set < soundsBySet.size(); ++set) {
        if (soundsBySet[set] == 0 || (set & required) != required) {
            continue;
        }
        std::vector<bool> kept(terms.size());
        // On a tie, prefer the set that fewer sounds have: it is more specific.
        std::pair worth(0.0, -static_cast<double>(soundsBySet[set]));
        for (std::size_t term = 0; term < terms.size(); ++term) {
            kept[term] = (set >> term & 1U) != 0 && worths[term] > 0;
            worth.first += kept[term] ? worths[term] : 0;
        }
        if (worth > bestWorth) {
            bestWorth = worth;
            best = std::move(kept);
        }
    }
    return best;
}

} // namespace sonomorph::db
