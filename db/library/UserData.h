#pragma once

#include "db/library/Annotations.h"
#include "db/store/Revision.h"

#include <span>

namespace sonomorph::db {

// The one list of what the user makes. Exports, imports, merges, backups and the copying from one
// sound to another all follow from it, so a new kind is one row, and a `Change` that makes it.

/// One thing that the user has said about a sound, as a row of `annotations export` words it.
struct Fact {
    std::string kind; ///< "tag", "rating", or the name of a corrected profile
    std::string value;
    std::optional<double> atS; ///< a time inside the event that it is about

    auto operator<=>(const Fact&) const = default;
};

struct FactKind {
    std::string_view plural; ///< for messages
    std::string_view name;   ///< its `Fact::kind`; empty for corrections, which go by the profile
    std::string_view table;  ///< has a `sound_id`
    std::string_view select; ///< gives `sound_id`, `kind`, `value` and `at_s`
    Result<Change> (*changeFor)(SoundId sound, const Fact& fact);
    bool isSingle = false;  ///< a part has only one
    bool isOfAudio = false; ///< it does not hold for another sound in the same file
};

std::span<const FactKind> factKinds();

/// Null if there is none of that name.
const FactKind* kindOf(const Fact& fact);

/// What the user has made that belongs to no one sound.
struct NamedKind {
    std::string_view plural;
    std::string_view table;
    /// Those that mean the same in every library. Empty if it exists only through facts.
    std::string_view columns;
};

std::span<const NamedKind> namedKinds();

/// From the second to the fourth column of a row of `FactKind::select`.
Fact factFrom(const Rows& row);

std::vector<Fact> factsOf(Database& database, SoundId sound);

/// Adds facts to a sound, whose own rating and corrections stand. Returns how many made no sense.
std::size_t addFacts(Revision& revision, SoundId sound, std::span<const Fact> facts,
                     bool isSameAudio);

/// The same with all that is said of another sound in the library.
void copyFacts(Revision& revision, SoundId from, SoundId to);

} // namespace sonomorph::db
