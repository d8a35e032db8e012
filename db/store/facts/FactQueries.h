#pragma once

#include "db/store/sounds/Sounds.h"
#include "db/store/sql/Database.h"

// The sounds and events of which the user has said something.

namespace sonomorph::db {

using SoundParts = std::vector<std::pair<SoundId, PartNumber>>;

SoundParts partsWithTag(Database& database, std::string_view tag);
SoundParts partsInCollection(Database& database, std::string_view collection);
SoundParts partsRatedAtLeast(Database& database, int stars);
SoundParts favouriteParts(Database& database);

/// A sound is visited once for itself and once for each event that has a rating.
void forEachRating(Database& database,
                   const std::function<void(SoundId, std::uint8_t stars)>& take);

/// The sounds and events in a collection, by name; none if there is no such collection.
std::optional<std::vector<Hit>> hitsIn(Library& library, const std::string& collection);

/// The name and the text of each saved search, by name.
std::vector<std::pair<std::string, std::string>> readSavedSearches(Database& database);

} // namespace sonomorph::db
