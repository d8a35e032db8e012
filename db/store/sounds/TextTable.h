#pragma once

#include "db/store/file/Revision.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// Writes the words that a sound is found by, from its path, metadata, category and tags as stored.
void indexSound(Database& database, SoundId sound);

/// A sound's words, with spaces between them: those of its name, tags, description, folders and
/// other metadata.
using TextColumns = std::array<std::string_view, 5>;

/// Of the sounds whose words have been written after a revision.
void forEachTextSince(Database& database, std::int64_t revision,
                      const std::function<void(SoundId, const TextColumns&)>& take);
std::size_t countTextsSince(Database& database, std::int64_t revision);

/// For the migration: format 1 indexed "C#3" without its sharp.
void indexSharps(Database& database);

/// Reindexes the sounds that have a category, after the list of categories has changed.
void indexCategories(Revision& revision);

/// A natural sort key: it ignores case and accents, and puts 2 before 10.
std::string naturalKeyOf(std::string_view words);
/// The same for a file's name.
std::string sortKeyOf(std::string_view path);

/// The NFKC case-folded key, which is equal for all spellings of one tag or collection.
std::string labelKeyOf(std::string_view name);

} // namespace sonomorph::db
