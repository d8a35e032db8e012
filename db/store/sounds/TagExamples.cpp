#include "db/store/sounds/TagExamples.h"

#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/Summary.h"
#include "core/models/listening/InstalledModel.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/FingerprintTable.h"

namespace sonomorph::db {
namespace {

constexpr std::size_t sampleSize = 1000;
constexpr std::size_t mostExamples = 300;

/// Silent sounds have no events, and nothing to learn from or to suggest for.
constexpr std::string_view fromAnySounding =
    " FROM sound CROSS JOIN analysis ON analysis.sound_id = id"
    " CROSS JOIN vector ON vector.sound_id = id AND number = 0 AND space = 'signature'"
    " WHERE event_count > 0 AND failure IS NULL AND presence <> 'missing'";
constexpr std::string_view withTag =
    "(SELECT sound_id FROM sound_tag JOIN tag ON tag.id = tag_id WHERE key = ?1)";
constexpr std::string_view withRefusal = "(SELECT sound_id FROM refusal WHERE key = ?1)";

using suggestion::SoundVectors;

std::string fromSounding(const VectorBasis& basis) {
    return std::string(fromAnySounding) +
           (basis.space == similarity::summarySpace
                ? ""
                : " AND version = " + std::to_string(basis.space.version));
}

/// From a row that begins with a sound's id and the bytes of its signature.
std::optional<SoundVectors> vectorsOf(const VectorBasis& basis, Database& database,
                                      const Rows& row) {
    const auto sound = row.integer<SoundId>(0);
    const std::optional<similarity::Signature> signature =
        basis.space == similarity::summarySpace
            ? similarity::summaryOf(readDescriptors(database, sound))
            : fromBlob<similarity::Signature>(row.blob(1));
    const std::optional<listening::Embedding> embedding =
        basis.usesEmbeddings ? readEmbedding(database, sound, wholePart) : std::nullopt;
    if (!signature || (basis.usesEmbeddings && !embedding)) {
        return std::nullopt;
    }
    return SoundVectors{*signature, embedding ? std::optional(embedding->code) : std::nullopt};
}

bool isNearlyAllEmbedded(Database& database) {
    return listening::isModelInstalled() &&
           database.integer("SELECT avg(embedded) >= 0.9 FROM (SELECT " + isEmbeddedCondition() +
                                " AS embedded" + std::string(fromAnySounding) +
                                " ORDER BY audio_hash LIMIT ?)",
                            sampleSize) == 1;
}

/// Training needs vectors of one space: the commonest signature version or, if that version cannot
/// be ranked in, the summary space.
similarity::Space commonestSpace(Database& database) {
    const similarity::Space space = similarity::signatureSpace(
        database
            .integer<int>(
                "SELECT version FROM (SELECT version" + std::string(fromAnySounding) +
                    " ORDER BY audio_hash LIMIT ?) GROUP BY 1 ORDER BY count(*) DESC, 1 DESC",
                sampleSize)
            .value_or(similarity::currentSignatureVersion));
    return similarity::unrelatedIn(space) ? space : similarity::summarySpace;
}

/// Ordering by audio hash gives a pseudo-random sample that depends only on the sounds.
template <class... Values>
std::vector<SoundVectors> someSounds(Database& database, const VectorBasis& basis,
                                     const std::string& condition, std::size_t most,
                                     const Values&... values) {
    std::vector<SoundVectors> sounds;
    Rows rows = database.query("SELECT id, bytes" + fromSounding(basis) + condition +
                                   " ORDER BY audio_hash LIMIT " + std::to_string(most),
                               values...);
    while (rows.next()) {
        if (const std::optional<SoundVectors> sound = vectorsOf(basis, database, rows)) {
            sounds.push_back(*sound);
        }
    }
    return sounds;
}

} // namespace

VectorBasis commonestBasis(Database& database) {
    return {commonestSpace(database), isNearlyAllEmbedded(database)};
}

std::size_t countSearchable(Database& database) {
    return *database.integer<std::size_t>(
        "SELECT count(*) FROM sound WHERE failure IS NULL AND presence <> 'missing'");
}

std::vector<SoundVectors> sampleVectors(Database& database, const VectorBasis& basis) {
    return someSounds(database, basis, "", sampleSize);
}

std::vector<SoundVectors> vectorsOfSound(Database& database, const VectorBasis& basis,
                                         SoundId sound) {
    return someSounds(database, basis, " AND id = ?", 1, sound);
}

void forEachSoundsVectors(Database& database, const VectorBasis& basis,
                          const std::function<void(SoundId, const SoundVectors&)>& take) {
    for (Rows rows = database.query("SELECT id, bytes" + fromSounding(basis) + " ORDER BY id");
         rows.next();) {
        if (const std::optional<SoundVectors> vectors = vectorsOf(basis, database, rows)) {
            take(rows.integer<SoundId>(0), *vectors);
        }
    }
}

TagExamples examplesOfTag(Database& database, const VectorBasis& basis, const std::string& key) {
    return {someSounds(database, basis, " AND id IN " + std::string(withTag), mostExamples, key),
            someSounds(database, basis,
                       " AND id IN " + std::string(withRefusal) + " AND id NOT IN " +
                           std::string(withTag),
                       mostExamples, key)};
}

bool isSettled(Database& database, SoundId sound, const std::string& key) {
    return database
        .integer("SELECT 1 WHERE ?2 IN " + std::string(withTag) + " OR ?2 IN " +
                     std::string(withRefusal),
                 key, sound)
        .has_value();
}

std::vector<SoundId> soundsSettledFor(Database& database, const std::string& key) {
    return database.column<SoundId>("SELECT * FROM " + std::string(withTag) +
                                        " UNION SELECT * FROM " + std::string(withRefusal),
                                    key);
}

std::vector<std::string> unsettledTagsOf(Database& database, SoundId sound) {
    return database.column<std::string>(
        "SELECT name FROM tag WHERE id NOT IN (SELECT tag_id FROM sound_tag WHERE sound_id = ?1)"
        " AND key NOT IN (SELECT key FROM refusal WHERE sound_id = ?1) ORDER BY key",
        sound);
}

} // namespace sonomorph::db
