#pragma once

#include "core/models/suggestion/LibrarySpace.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

// Training data for tag suggestions. A `key` is a tag's `labelKeyOf`. Silent sounds are left out.

namespace sonomorph::db {

/// The vectors that all sounds are compared by.
struct VectorBasis {
    similarity::Space space = similarity::signatureSpace();
    bool usesEmbeddings = false;

    bool operator==(const VectorBasis&) const = default;
};

/// The one that suits most of the library.
VectorBasis commonestBasis(Database& database);

std::size_t countSearchable(Database& database);

/// A pseudo-random sample of up to 1,000, the same in every library with the same sounds.
std::vector<suggestion::SoundVectors> sampleVectors(Database& database, const VectorBasis& basis);

/// One, or none if the sound has no vectors in that basis.
std::vector<suggestion::SoundVectors> vectorsOfSound(Database& database, const VectorBasis& basis,
                                                     SoundId sound);

/// By id.
void forEachSoundsVectors(
    Database& database, const VectorBasis& basis,
    const std::function<void(SoundId, const suggestion::SoundVectors&)>& take);

/// Up to 300 of each.
struct TagExamples {
    std::vector<suggestion::SoundVectors> tagged;
    std::vector<suggestion::SoundVectors> refused;

    bool operator==(const TagExamples&) const = default;
};

TagExamples examplesOfTag(Database& database, const VectorBasis& basis, const std::string& key);

/// A tag is settled for a sound that has it or was refused it.
bool isSettled(Database& database, SoundId sound, const std::string& key);
std::vector<SoundId> soundsSettledFor(Database& database, const std::string& key);
/// The names of the tags that are not settled for the sound, sorted by key.
std::vector<std::string> unsettledTagsOf(Database& database, SoundId sound);

} // namespace sonomorph::db
