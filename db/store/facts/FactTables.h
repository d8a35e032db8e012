#pragma once

#include "core/media/metadata/UcsList.h"
#include "db/store/facts/Fact.h"
#include "db/store/sql/Database.h"

// The tables that searches read: materialised views of the history. Only `Outcome` writes them.

namespace sonomorph::db {

/// One row of the list of all kinds of user data, which drives history, backup and recovery.
struct FactTable {
    FactKind kind{};
    std::string_view kindName; ///< as the history stores it
    std::string_view plural;   ///< for messages
    std::string_view table;    ///< empty if the kind has no table
    /// Gives `sound_id`, which is 0 for the library itself, and a fact's name, value and time.
    std::string_view select;
    std::string_view insert; ///< for the facts of recordings: takes those four
    std::string_view erase;  ///< likewise
};

std::span<const FactTable> factTables();
const FactTable& tableOf(FactKind kind);
std::optional<FactKind> factKindNamed(std::string_view kindName);

/// From a row of `FactTable::select`.
Fact factFrom(FactKind kind, const Rows& row);

std::vector<Fact> shownFacts(Database& database, SoundId sound, FactKind kind);

/// Replaces a sound's facts of one kind. Returns those that were added, removed or changed.
std::vector<Fact> showFacts(Database& database, SoundId sound, FactKind kind,
                            std::span<const Fact> facts);

/// The spelling of the tag or the collection of that key, if there is one.
std::optional<std::string> shownLabel(Database& database, FactKind kind, std::string_view key);

/// Sets the spelling of a tag or collection; drops it if unused, unless `isKept`. True on change.
bool showLabel(Database& database, FactKind kind, std::string_view key,
               const std::optional<std::string>& spelling, bool isKept);

/// Stores or drops a saved search or a category; false if that changes nothing.
bool showNamed(Database& database, FactKind kind, std::string_view name,
               const std::optional<std::string>& value);

/// Serialises a category as the value of a fact.
std::string categoryText(const metadata::UcsCategory& category);

/// A fact that holds, but whose audio no file has.
struct AsideFact {
    RecordingId recording{};
    std::uint64_t audioHash = unknownAudioHash;
    std::string path; ///< where the recording was last seen
    Fact fact;
};

/// All set-aside facts sorted by path, or only those of `path`.
std::vector<AsideFact> readAside(Database& database,
                                 const std::optional<std::string>& path = std::nullopt);
std::size_t countAside(Database& database);
void showAside(Database& database, RecordingId recording, std::span<const Fact> facts);

} // namespace sonomorph::db
