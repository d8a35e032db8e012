#pragma once

#include "core/models/listening/EmbedParts.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

// Embeddings are rows of `vector`. A part that was heard has one, without bytes if it is silent.

namespace sonomorph::db {

/// A condition on `sound`: the current model has heard it.
std::string isEmbeddedCondition();

/// A sound's parts by number.
std::vector<listening::PartSpan> readPartsToEmbed(Database& database, SoundId sound);

/// In the current model's space; none if the part is silent or has not been heard.
std::optional<listening::Embedding> readEmbedding(Database& database, SoundId sound,
                                                  PartNumber number);

/// False if damage keeps `adoptEmbeddings` from reading them.
bool canReadEmbeddings(Database& database, SoundId sound);

/// Gives a sound the embeddings that it lacks, of any model, from one with the same audio. False if
/// there are none, or the two are split otherwise.
bool adoptEmbeddings(Database& from, SoundId theirs, Database& to, SoundId ours);

} // namespace sonomorph::db
