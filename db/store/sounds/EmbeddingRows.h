#pragma once

#include "core/models/listening/EmbedParts.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sounds/Subtree.h"
#include "db/store/sql/Database.h"

// Embeddings are rows of `vector`. A silent part has a row without bytes. Unless a function says
// otherwise, it is about those of the current model.

namespace sonomorph::db {

/// An SQL condition on `sound`: each of its parts has an embedding.
std::string isEmbeddedCondition();

struct UnembeddedSound {
    SoundId sound{};
    std::uint64_t audioHash = 0;
    std::int64_t sizeBytes = 0;
    std::int64_t modifiedNs = 0;
};

/// Those that lack an embedding, are in reach and have a current analysis.
std::vector<UnembeddedSound> unembeddedIn(Database& database, const Subtree& subtree);
std::vector<UnembeddedSound> unembeddedAmong(Database& database, std::span<const SoundId> sounds);

/// The numbers of a sound's parts that lack one.
std::vector<std::size_t> unembeddedPartsOf(Database& database, SoundId sound);

/// A sound with that audio which has all its embeddings.
std::optional<SoundId> embeddedCopyOf(Database& database, std::uint64_t audioHash);

struct EmbeddedCounts {
    std::size_t embedded = 0;
    std::size_t pending = 0;
};

/// Of the sounds that a search can find.
EmbeddedCounts countEmbedded(Library& library);

/// A sound's parts by number.
std::vector<listening::PartSpan> readPartsToEmbed(Database& database, SoundId sound);

/// None if the part is silent or has none yet.
std::optional<listening::Embedding> readEmbedding(Database& database, SoundId sound,
                                                  PartNumber number);

/// Calls `take` with the number and the stored bytes of each part that has one.
void forEachEmbedding(Database& database, SoundId sound,
                      const std::function<void(PartNumber, Blob)>& take);

using SavedEmbeddings = std::vector<std::pair<listening::EmbeddingInput, std::string>>;

/// Called before and after a sound's parts are replaced, these carry the embeddings over to the new
/// parts that have the same input.
SavedEmbeddings saveEmbeddings(Database& database, SoundId sound);
void restoreEmbeddings(Database& database, SoundId sound, const SavedEmbeddings& saved);

/// False if damage keeps `adoptEmbeddings` from reading them.
bool canReadEmbeddings(Database& database, SoundId sound);

/// Gives a sound the embeddings that it lacks, of any model, from one with the same audio. False if
/// there are none, or the two are split otherwise.
bool adoptEmbeddings(Database& from, SoundId theirs, Database& to, SoundId ours);

} // namespace sonomorph::db
