#include "db/suggestion/Suggester.h"

#include "core/similarity/Metric.h"
#include "db/sql/Transaction.h"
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

std::string fromSounding(int signatureVersion) {
    return std::string(fromAnySounding) + " AND version = " + std::to_string(signatureVersion);
}

/// Only signatures of one version can be learnt from together, so it takes the commonest.
int commonestVersion(Database& database) {
    for (const int version : database.column<int>(
             "SELECT version FROM (SELECT version" + std::string(fromAnySounding) +
                 " ORDER BY audio_hash LIMIT ?) GROUP BY 1 ORDER BY count(*) DESC, 1 DESC",
             sampleSize)) {
        if (similarity::unrelatedIn(similarity::signatureSpace(version))) {
            return version;
        }
    }
    return similarity::currentSignatureVersion;
}

/// The order of the hashes picks at random, and alike in every library with the same sounds.
template <class... Values>
std::vector<similarity::Signature> someSignatures(Database& database, int version,
                                                  const std::string& condition, std::size_t most,
                                                  const Values&... values) {
    std::vector<similarity::Signature> signatures;
    Rows rows = database.query("SELECT bytes" + fromSounding(version) + condition +
                                   " ORDER BY audio_hash LIMIT " + std::to_string(most),
                               values...);
    while (rows.next()) {
        if (const std::optional<similarity::Signature> signature =
                fromBlob<similarity::Signature>(rows.blob(0))) {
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
        database.query("SELECT id, bytes" + fromSounding(version_) + " AND id NOT IN " +
                           std::string(withTag) + " AND id NOT IN " + std::string(withRefusal),
                       key);
    while (rows.next()) {
        const std::optional<similarity::Signature> signature =
            fromBlob<similarity::Signature>(rows.blob(1));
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
        someSignatures(database, version_, " AND id = ?", 1, sound);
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
    const int version = commonestVersion(database);
    if (std::exchange(version_, version) != version || 10 * count > 11 * sampledFrom_ ||
        10 * count < 9 * sampledFrom_) {
        space_ = suggestion::LibrarySpace(someSignatures(database, version_, "", sampleSize),
                                          similarity::signatureSpace(version_));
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
    Lesson lesson{
        someSignatures(database, version_, " AND id IN " + std::string(withTag), mostExamples, key),
        someSignatures(database, version_,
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
