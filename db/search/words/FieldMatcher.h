#pragma once

#include "core/base/text/SearchText.h"
#include "db/search/words/WordMatcher.h"

namespace sonomorph::db {

/// Finds the sounds for `FIELD:WORD`, `channels:2` and `rate:96k`. Field names are compared without
/// case and punctuation. Valid for one revision.
class FieldMatcher {
public:
    FieldMatcher(Database& database, SoundIndex& index) : database_(database), index_(index) {}

    bool isField(std::string_view name) { return !storedName(name).empty(); }

    /// Matches whole words in any inflection and word prefixes, or a phrase.
    TermScores match(const text::SearchTerm& term, WordMatcher& words);

    /// Completes a field's name or, if the term has a field, its value, the commonest first.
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
