#include "db/suggestion/Suggester.h"

#include "core/similarity/Metric.h"
#include "core/similarity/Summary.h"
#include "db/sql/Transaction.h"
#include "db/store/DescriptorTable.h"
#include "db/store/FingerprintTable.h"
#include "db/store/TextTable.h"

#include <algorithm>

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

std::string fromSounding(similarity::Space space) {
    return std::string(fromAnySounding) + (space == similarity::summarySpace
                                               ? ""
                                               : " AND version = " + std::to_string(space.version));
}

/// From a row that begins with a sound's id and the bytes of its signature.
std::optional<similarity::Signature> vectorIn(similarity::Space space, Database& database,
                                              const Rows& row) {
    return space == similarity::summarySpace
               ? similarity::summaryOf(readDescriptors(database, row.integer<SoundId>(0)))
               : fromBlob<similarity::Signature>(row.blob(1));
}

/// Only vectors of one space can be learnt from together: the commonest version of the signature
/// or, if that cannot be ranked in, the summary.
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

/// The order of the hashes picks at random, and alike in every library with the same sounds.
template <class... Values>
std::vector<similarity::Signature> someSignatures(Database& database, similarity::Space space,
                                                  const std::string& condition, std::size_t most,
                                                  const Values&... values) {
    std::vector<similarity::Signature> signatures;
    Rows rows = database.query("SELECT id, bytes" + fromSounding(space) + condition +
                                   " ORDER BY audio_hash LIMIT " + std::to_string(most),
                               values...);
    while (rows.next()) {
        if (const std::optional<similarity::Signature> signature =
                vectorIn(space, database, rows)) {
            signatures.push_back(*signature);
        }
    }
    return signatures;
}

} // namespace

Result<std::vector<Hit>> Suggester::soundsFor(const std::string& tag, float leastConfidence) {
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    refreshSpace();
    const std::string key = labelKeyOf(tag);
    const suggestion::TagModel* model = modelOf(key);
    if (model == nullptr) {
        return Failure{"too few sounds have the tag '" + tag + "' to learn from; give it to " +
                       std::to_string(suggestion::TagModel::fewestTagged) + " or more"};
    }
    std::vector<Hit> hits;
    Rows rows =
        database.query("SELECT id, bytes" + fromSounding(vectorSpace_) + " AND id NOT IN " +
                           std::string(withTag) + " AND id NOT IN " + std::string(withRefusal),
                       key);
    while (rows.next()) {
        const std::optional<similarity::Signature> signature =
            vectorIn(vectorSpace_, database, rows);
        const float confidence = signature ? model->confidence(space_.directionOf(*signature)) : -1;
        if (confidence >= leastConfidence) {
            hits.push_back({rows.integer<SoundId>(0), wholePart, confidence});
        }
    }
    std::ranges::stable_sort(hits, std::greater(), &Hit::score);
    return hits;
}

std::vector<SuggestedTag> Suggester::tagsFor(SoundId sound) {
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    if (!database.integer("SELECT 1 FROM tag")) {
        return {};
    }
    refreshSpace();
    const std::vector<similarity::Signature> own =
        someSignatures(database, vectorSpace_, " AND id = ?", 1, sound);
    std::vector<SuggestedTag> suggestions;
    Rows tags = database.query(
        "SELECT key, name FROM tag WHERE id NOT IN (SELECT tag_id FROM sound_tag"
        " WHERE sound_id = ?1) AND key NOT IN (SELECT key FROM refusal WHERE sound_id = ?1)"
        " ORDER BY key",
        sound);
    while (!own.empty() && tags.next()) {
        const suggestion::TagModel* model = modelOf(std::string(tags.text(0)));
        const float confidence =
            model == nullptr ? 0 : model->confidence(space_.directionOf(own.front()));
        if (confidence >= suggestion::TagModel::suggestingConfidence) {
            suggestions.push_back({std::string(tags.text(1)), confidence});
        }
    }
    std::ranges::stable_sort(suggestions, std::greater(), &SuggestedTag::confidence);
    return suggestions;
}

/// A scan adds sounds all the time, so the space stays until their number has moved by a tenth.
void Suggester::refreshSpace() {
    Database& database = library_.database();
    revision_ = *database.integer("SELECT revision FROM state");
    if (const SoundsMark mark = soundsMarkOf(database); std::exchange(sounds_, mark) == mark) {
        return;
    }
    const std::size_t count = *database.integer<std::size_t>(
        "SELECT count(*) FROM sound WHERE failure IS NULL AND presence <> 'missing'");
    const similarity::Space space = commonestSpace(database);
    if (std::exchange(vectorSpace_, space) != space || 10 * count > 11 * sampledFrom_ ||
        10 * count < 9 * sampledFrom_) {
        space_ = suggestion::LibrarySpace(someSignatures(database, vectorSpace_, "", sampleSize),
                                          vectorSpace_);
        sampledFrom_ = count;
        learnt_.clear();
    }
}

const suggestion::TagModel* Suggester::modelOf(const std::string& key) {
    auto known = learnt_.find(key);
    if (known != learnt_.end() && known->second.revision == revision_) {
        return &known->second.model;
    }
    Database& database = library_.database();
    Lesson lesson{someSignatures(database, vectorSpace_, " AND id IN " + std::string(withTag),
                                 mostExamples, key),
                  someSignatures(database, vectorSpace_,
                                 " AND id IN " + std::string(withRefusal) + " AND id NOT IN " +
                                     std::string(withTag),
                                 mostExamples, key)};
    if (lesson.tagged.size() < suggestion::TagModel::fewestTagged) {
        learnt_.erase(key);
        return nullptr;
    }
    if (known == learnt_.end() || known->second.lesson != lesson) {
        suggestion::TagModel model(space_, lesson.tagged, lesson.refused);
        known = learnt_.insert_or_assign(key, Learnt{std::move(lesson), std::move(model)}).first;
    }
    known->second.revision = revision_;
    return &known->second.model;
}

} // namespace sonomorph::db
