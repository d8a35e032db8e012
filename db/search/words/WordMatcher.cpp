#include "db/search/words/WordMatcher.h"

#include "core/base/text/Encoding.h"
#include "core/base/text/WordForms.h"
#include "core/media/metadata/UcsList.h"

#include <hwy/contrib/sort/vqsort.h>

namespace sonomorph::db {
namespace {

using ColumnScores = std::array<std::uint8_t, WordIndex::columnCount>;

/// By nearness, and by column: name, tags, description, folders, other.
constexpr std::array<ColumnScores, 4> scoresByNearness{{
    {255, 247, 231, 219, 211},
    {243, 237, 223, 212, 204},
    {190, 185, 175, 168, 162},
    {150, 146, 138, 133, leastScoreAsTyped},
}};

} // namespace

TermScores WordMatcher::phrase(std::string_view text) {
    const std::vector<text::Token> tokens = text::tokenise(text);
    TermScores scores;
    addSpellings(scores, text::exactSpellingsOf(tokens, words_.vocabulary()));
    return scores;
}

TermScores WordMatcher::allWords(std::string_view text, text::Nearness farthest) {
    const std::vector<text::Token> tokens = text::tokenise(text);
    const std::vector<std::span<const text::Token>> words = text::wordsIn(tokens);
    TermScores scores;
    for (std::size_t place = 0; place < words.size(); ++place) {
        TermScores own;
        addWord(own, words[place], farthest);
        if (place == 0) {
            scores = std::move(own);
        } else {
            intersect(scores, own);
        }
    }
    if (words.size() > 1 && std::ranges::any_of(tokens, &text::Token::isLetters)) {
        const text::Token whole{text::writtenAsOne(tokens), {}, true};
        addWord(scores, {&whole, 1}, farthest);
    }
    return scores;
}

TermScores WordMatcher::asOneWord(const std::string& word) {
    const text::Token token{word, {}, true};
    std::vector<text::Spelling> spellings = text::spellingsOf(
        {&token, 1}, text::Nearness::Beginning, words_.vocabulary(), metadata::isUcsWord);
    std::erase_if(spellings, [](const text::Spelling& each) { return each.steps.size() > 1; });
    TermScores scores;
    addSpellings(scores, spellings);
    return scores;
}

TermScores WordMatcher::anySynonym(const std::vector<std::string>& texts) {
    TermScores scores;
    for (const std::string& text : texts) {
        if (const std::vector<text::Token> tokens = text::tokenise(text); tokens.size() == 1) {
            addWord(scores, tokens, text::Nearness::Form);
        } else {
            unite(scores, allWords(text, text::Nearness::Form));
        }
    }
    for (std::uint8_t& score : scores) {
        score /= 2;
    }
    return scores;
}

std::string WordMatcher::likelyMeant(std::string_view typed) {
    constexpr std::size_t lettersPerSlip = 4;
    constexpr std::size_t mostSlips = 2;
    const std::vector<text::Token> tokens = text::tokenise(typed);
    const std::string word = text::writtenAsOne(tokens);
    // A known word is no typo: "goat" must not be corrected to "boat".
    if (!std::ranges::all_of(tokens, &text::Token::isLetters) || metadata::isUcsWord(word) ||
        std::ranges::any_of(text::basesOf(word), metadata::isUcsWord)) {
        return {};
    }
    const std::size_t allowed =
        std::min(text::toCharacters(word).size() / lettersPerSlip, mostSlips);
    std::string_view best;
    std::size_t mostSounds = 0;
    for (std::size_t slips = 1; slips <= allowed && best.empty(); ++slips) {
        for (const text::WordId candidate : words_.vocabulary().mistypedAs(word, slips)) {
            const std::size_t sounds = soundsWith(words_.vocabulary()[candidate]).size();
            if (sounds > mostSounds) {
                mostSounds = sounds;
                best = words_.vocabulary()[candidate];
            }
        }
    }
    return std::string(best);
}

std::vector<SoundId> WordMatcher::soundsWith(std::string_view word) {
    std::vector<SoundId> sounds;
    if (const std::optional<text::WordId> known = words_.vocabulary().find(word)) {
        for (const WordIndex::Place place : placesOf({*known})) {
            const SoundId sound = WordIndex::soundAt(place);
            if (index_.slotOf(sound) && (sounds.empty() || sounds.back() != sound)) {
                sounds.push_back(sound);
            }
        }
    }
    return sounds;
}

void WordMatcher::addWord(TermScores& scores, std::span<const text::Token> word,
                          text::Nearness farthest) {
    addSpellings(scores,
                 text::spellingsOf(word, farthest, words_.vocabulary(), metadata::isUcsWord));
}

void WordMatcher::addSpellings(TermScores& scores, const std::vector<text::Spelling>& spellings) {
    std::vector<bool> isRead; // the nearer spellings come first
    for (const auto& [steps, nearness] : spellings) {
        scores.resize(index_.slotCount());
        const auto raise = [this, best = scores.data(),
                            byColumn = scoresByNearness[static_cast<std::size_t>(nearness)]](
                               WordIndex::Place place) {
            if (const std::optional<Slot> slot = index_.slotOf(WordIndex::soundAt(place))) {
                best[*slot] = std::max(best[*slot], byColumn[WordIndex::columnAt(place)]);
            }
        };
        if (steps.size() == 1) {
            for (const text::WordId word : steps.front()) {
                isRead.resize(std::max<std::size_t>(isRead.size(), word + 1));
                if (!isRead[word]) {
                    isRead[word] = true;
                    words_.visit(database_, word, raise);
                }
            }
            continue;
        }
        std::vector<WordIndex::Place> ends = placesOf(steps.front());
        for (std::size_t step = 1; step < steps.size() && !ends.empty(); ++step) {
            for (WordIndex::Place& place : ends) {
                ++place;
            }
            std::vector<WordIndex::Place> further;
            std::ranges::set_intersection(ends, placesOf(steps[step]), std::back_inserter(further));
            ends = std::move(further);
        }
        std::ranges::for_each(ends, raise);
    }
}

std::vector<WordIndex::Place> WordMatcher::placesOf(const std::vector<text::WordId>& words) {
    std::vector<WordIndex::Place> places;
    for (const text::WordId word : words) {
        words_.visit(database_, word,
                     [&places](WordIndex::Place place) { places.push_back(place); });
    }
    hwy::Sorter()(places.data(), places.size(), hwy::SortAscending());
    return places;
}

} // namespace sonomorph::db
