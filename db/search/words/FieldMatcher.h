#pragma once

#include "core/base/text/SearchText.h"
#include "db/search/words/WordMatcher.h"

namespace sonomorph::db {

/// Finds the sounds for `FIELD:WORD`, `channels:2` and `rate:96k`. Names are compared without case
/// and punctuation. It serves for one revision.
class FieldMatcher {
public:
    FieldMatcher(Database& database, SoundIndex& index) : database_(database), index_(index) {}

    bool isField(std::string_view name) { return !storedName(name).empty(); }

    /// Whole words in any form, and the beginnings of words; or a phrase.
    TermScores match(const text::SearchTerm& term, WordMatcher& words);

    /// The names that go on from a term without a field; else the values, the commonest first.
    std::vector<std::string> completions(const text::OpenTerm& term);

private:
    std::string storedName(std::string_view typed);
    TermScores matchFormat(std::string_view name, std::string_view typed) const;
    std::vector<std::string> commonestValues(const std::string& name, std::string_view typed);
    const std::vector<std::string>& commonNames();

    Database& database_;
    SoundIndex& index_;
    std::vector<std::string> commonNames_;
    std::optional<std::vector<std::string>> allNames_;
};

} // namespace sonomorph::db
