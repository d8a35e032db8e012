#pragma once

#include "core/base/Result.h"
#include "db/store/facts/Fact.h"

#include <optional>

namespace sonomorph::db {

/// A fact as a row of the annotation table.
struct FactRow {
    std::string kind; ///< "tag", "rating", "metadata:FIELD", or the name of a corrected profile
    std::string value;
    std::optional<double> atS;

    auto operator<=>(const FactRow&) const = default;
};

FactRow rowOf(const Fact& fact);

struct StatedFact {
    Fact fact;
    bool isRemoval = false; ///< as a rating of 0 is
};

Result<StatedFact> factOf(const FactRow& row);

/// In single quotes, on one line, and cut short if it is long.
std::string inQuotes(std::string_view text);

/// For people: "rating 4 at 2.35 s", "tag 'wood'". With `isRemoval`, "no rating at 2.35 s".
std::string wordsFor(const Fact& fact, bool isRemoval = false);

/// A value that has lost to a later one, in a merge or an import.
struct Conflict {
    std::string path; ///< empty for the library itself
    StatedFact lost;
    StatedFact kept;
};

/// One line.
std::string wordsFor(const Conflict& conflict);

} // namespace sonomorph::db
