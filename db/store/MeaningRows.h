#pragma once

#include "core/listening/Hearing.h"
#include "db/sql/Database.h"
#include "db/store/Ids.h"

// Meanings are rows of `vector`. A part that was heard has one, without bytes if it is silent.

namespace sonomorph::db {

/// A condition on `sound`: the current model has heard it.
std::string isHeardCondition();

/// A sound's parts by number.
std::vector<listening::HeardPart> readHeardParts(Database& database, SoundId sound);

/// In the current model's space; none if the part is silent or has not been heard.
std::optional<listening::Meaning> readMeaning(Database& database, SoundId sound, PartNumber number);

/// False if damage keeps `adoptMeanings` from reading them.
bool canReadMeanings(Database& database, SoundId sound);

/// Gives a sound the meanings that it lacks, of any model, from one with the same audio. False if
/// there are none, or the two are split otherwise.
bool adoptMeanings(Database& from, SoundId theirs, Database& to, SoundId ours);

} // namespace sonomorph::db
