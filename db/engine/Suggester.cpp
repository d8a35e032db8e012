#include "db/engine/Suggester.h"

#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/Summary.h"
#include "core/base/Parallel.h"
#include "core/models/listening/InstalledModel.h"
#include "db/engine/Shortlist.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/FingerprintTable.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/TextTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::size_t sampleSize = 1000;
constexpr std::size_t mostExamples = 300;
/// So many stay in the processor's cache while one tag after another looks at them.
constexpr std::size_t soundsPerBatch = 1024;

/// Silent sounds have no events, and nothing to learn from or to suggest for.
constexpr std::string_view fromAnySounding =
    " FROM sound CROSS JOIN analysis ON analysis.sound_id = id"
    " CROSS JOIN vector ON vector.sound_id = id AND number = 0 AND space = 'signature'"
    " WHERE event_count > 0 AND failure IS NULL AND presence <> 'missing'";
constexpr std::string_view withTag =
    "(SELECT sound_id FROM sound_tag JOIN tag ON tag.id = tag_id WHERE key = ?1)";
constexpr std::string_view withRefusal = "(SELECT sound_id FROM refusal WHERE key = ?1)";

using Basis = Suggester::Basis;
using suggestion::SoundVectors;

std::string fromSounding(const Basis& basis) {
    return std::string(fromAnySounding) +
           (basis.space == similarity::summarySpace
                ? ""
                : " AND version = " + std::to_string(basis.space.version));
}

/// From a row that begins with a sound's id and the bytes of its signature.
std::optional<SoundVectors> vectorsOf(const Basis& basis, Database& database, const Rows& row) {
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

bool isNearlyAllHeard(Database& database) {
    return listening::isModelInstalled() &&
           database.integer("SELECT avg(heard) >= 0.9 FROM (SELECT " + isEmbeddedCondition() +
                                " AS heard" + std::string(fromAnySounding) +
                                " ORDER BY audio_hash LIMIT ?)",
                            sampleSize) == 1;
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
std::vector<SoundVectors> someSounds(Database& database, const Basis& basis,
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

Result<std::vector<Hit>> Suggester::soundsFor(const std::string& tag, float leastConfidence) {
    return std::move(soundsForEach({&tag, 1}, leastConfidence, SIZE_MAX).front());
}

std::vector<Result<std::vector<Hit>>> Suggester::soundsForEach(std::span<const std::string> tags,
                                                               float leastConfidence,
                                                               std::size_t limit) {
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    refreshSpace();
    std::vector<std::string> keys(tags.size());
    std::ranges::transform(tags, keys.begin(), labelKeyOf);
    learn(keys);
    std::vector<Shortlist> lists;
    for (const std::string& key : keys) {
        if (const suggestion::TagModel* model = modelOf(key)) {
            lists.emplace_back(*model, leastConfidence, limit,
                               database.column<SoundId>("SELECT * FROM " + std::string(withTag) +
                                                            " UNION SELECT * FROM " +
                                                            std::string(withRefusal),
                                                        key));
        }
    }
    Rows rows = database.query("SELECT id, bytes" + fromSounding(basis_) + " ORDER BY id");
    for (bool hasMore = !lists.empty(); hasMore;) {
        std::vector<Shortlist::Candidate> batch;
        while (batch.size() < soundsPerBatch && (hasMore = rows.next())) {
            if (const std::optional<SoundVectors> sound = vectorsOf(basis_, database, rows)) {
                batch.push_back({rows.integer<SoundId>(0), space_.directionOf(*sound)});
            }
        }
        forEachInParallel(lists.size(), [&](std::size_t list) { lists[list].consider(batch); });
    }
    std::vector<Result<std::vector<Hit>>> found;
    auto list = lists.begin();
    for (std::size_t tag = 0; tag < tags.size(); ++tag) {
        if (modelOf(keys[tag]) != nullptr) {
            found.emplace_back((list++)->take());
        } else {
            found.emplace_back(Failure{
                "too few sounds have the tag '" + tags[tag] + "' to learn from; give it to " +
                std::to_string(suggestion::TagModel::fewestTagged) + " or more"});
        }
    }
    return found;
}

std::vector<SuggestedTag> Suggester::tagsFor(SoundId sound) {
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    if (!database.integer("SELECT 1 FROM tag")) {
        return {};
    }
    refreshSpace();
    const std::vector<suggestion::LibrarySpace::Direction> own =
        space_.directionsOf(someSounds(database, basis_, " AND id = ?", 1, sound));
    std::vector<SuggestedTag> suggestions;
    Rows tags = database.query(
        "SELECT key, name FROM tag WHERE id NOT IN (SELECT tag_id FROM sound_tag"
        " WHERE sound_id = ?1) AND key NOT IN (SELECT key FROM refusal WHERE sound_id = ?1)"
        " ORDER BY key",
        sound);
    while (!own.empty() && tags.next()) {
        const std::string key(tags.text(0));
        learn({&key, 1});
        const suggestion::TagModel* model = modelOf(key);
        const float confidence = model == nullptr ? 0 : model->confidence(own.front());
        if (confidence >= suggestion::TagModel::suggestingConfidence) {
            suggestions.push_back({std::string(tags.text(1)), confidence});
        }
    }
    std::ranges::stable_sort(suggestions, std::greater(), &SuggestedTag::confidence);
    return suggestions;
}

std::optional<listening::Naming> Suggester::namingFor(SoundId sound) {
    if (!model_ || !listening::isModelInstalled()) {
        model_ = listening::openInstalledModel();
    }
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<listening::Embedding> embedding = readEmbedding(database, sound, wholePart);
    if (!embedding) {
        return std::nullopt;
    }
    const auto isSettled = [&](const std::string& tag) {
        return database
            .integer("SELECT 1 WHERE ?2 IN " + std::string(withTag) + " OR ?2 IN " +
                         std::string(withRefusal),
                     labelKeyOf(tag), sound)
            .has_value();
    };
    listening::Naming naming = listening::namingOf(*embedding, model_->labels());
    if (naming.category &&
        (isSettled(naming.category->id) ||
         readShownFields(database, sound).contains(std::string(categoryIdField)))) {
        naming.category.reset();
    }
    std::erase_if(naming.words,
                  [&](const listening::Naming::Word& word) { return isSettled(word.text); });
    return naming;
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
    const Basis basis{commonestSpace(database), isNearlyAllHeard(database)};
    if (std::exchange(basis_, basis) != basis || 10 * count > 11 * sampledFrom_ ||
        10 * count < 9 * sampledFrom_) {
        space_ =
            suggestion::LibrarySpace(someSounds(database, basis_, "", sampleSize), basis_.space);
        sampledFrom_ = count;
        learnt_.clear();
    }
}

Suggester::Lesson Suggester::lessonFor(const std::string& key) {
    Database& database = library_.database();
    return {someSounds(database, basis_, " AND id IN " + std::string(withTag), mostExamples, key),
            someSounds(database, basis_,
                       " AND id IN " + std::string(withRefusal) + " AND id NOT IN " +
                           std::string(withTag),
                       mostExamples, key)};
}

void Suggester::learn(std::span<const std::string> keys) {
    std::vector<std::pair<std::string, Lesson>> changed;
    for (const std::string& key : keys) {
        const auto known = learnt_.find(key);
        if (known != learnt_.end() && known->second.revision == revision_) {
            continue;
        }
        Lesson lesson = lessonFor(key);
        if (lesson.tagged.size() < suggestion::TagModel::fewestTagged) {
            learnt_.erase(key);
        } else if (known != learnt_.end() && known->second.lesson == lesson) {
            known->second.revision = revision_;
        } else {
            changed.emplace_back(key, std::move(lesson));
        }
    }
    std::vector<std::optional<suggestion::TagModel>> models(changed.size());
    forEachInParallel(changed.size(), [&](std::size_t at) {
        models[at].emplace(space_, changed[at].second.tagged, changed[at].second.refused);
    });
    for (std::size_t at = 0; at < changed.size(); ++at) {
        auto& [key, lesson] = changed[at];
        learnt_.insert_or_assign(key, Learnt{std::move(lesson), std::move(*models[at]), revision_});
    }
}

const suggestion::TagModel* Suggester::modelOf(const std::string& key) const {
    const auto known = learnt_.find(key);
    return known == learnt_.end() ? nullptr : &known->second.model;
}

} // namespace sonomorph::db
