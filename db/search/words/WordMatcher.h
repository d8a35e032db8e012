#pragma once

#include "core/base/text/Spellings.h"
#include "db/search/index/SoundIndex.h"
#include "db/search/words/TermScores.h"

namespace sonomorph::db {

/// Finds the sounds that have words anywhere in their text. Valid for one revision. A closer match
/// scores higher and, among equally close ones, a match in a more important column.
class WordMatcher {
public:
    WordMatcher(Database& database, SoundIndex& index)
        : database_(database), index_(index), words_(index.words(database)) {}

    /// Exactly these words, in a row.
    TermScores phrase(std::string_view text);

    /// Each of the words in any order, or all written as one.
    TermScores allWords(std::string_view text, text::Nearness farthest);

    /// One word in any form, but not cut into several.
    TermScores asOneWord(const std::string& word);

    /// Any of the texts, as whole words, with the scores of synonyms.
    TermScores anySynonym(const std::vector<std::string>& texts);

    /// Spelling correction: of the closest indexed words, the one most sounds have; usually empty.
    std::string likelyMeant(std::string_view typed);

    /// The sounds that have exactly this word, in the order of their ids.
    std::vector<SoundId> soundsWith(std::string_view word);

    std::size_t nameLength(SoundId sound) const { return words_.nameLength(sound); }

private:
    void addWord(TermScores& scores, std::span<const text::Token> word, text::Nearness farthest);
    void addSpellings(TermScores& scores, const std::vector<text::Spelling>& spellings);
    std::vector<WordIndex::Place> placesOf(const std::vector<text::WordId>& words);

    Database& database_;
    const SoundIndex& index_;
    WordIndex& words_;
};

} // namespace sonomorph::db
