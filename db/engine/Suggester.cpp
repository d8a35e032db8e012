#include "db/engine/Suggester.h"

#include "core/base/Parallel.h"
#include "core/models/listening/InstalledModel.h"
#include "db/engine/Shortlist.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/TextTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// A batch fits in the CPU cache while each tag's model scores it.
constexpr std::size_t soundsPerBatch = 1024;

} // namespace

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
            lists.emplace_back(*model, leastConfidence, limit, soundsSettledFor(database, key));
        }
    }
    std::vector<Shortlist::Candidate> batch;
    const auto considerBatch = [&] {
        forEachInParallel(lists.size(), [&](std::size_t list) { lists[list].consider(batch); });
        batch.clear();
    };
    if (!lists.empty()) {
        forEachSoundsVectors(database, basis_,
                             [&](SoundId sound, const suggestion::SoundVectors& own) {
                                 batch.push_back({sound, space_.directionOf(own)});
                                 if (batch.size() == soundsPerBatch) {
                                     considerBatch();
                                 }
                             });
        considerBatch();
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
    const std::vector<std::string> tags = unsettledTagsOf(database, sound);
    if (tags.empty()) {
        return {};
    }
    refreshSpace();
    const std::vector<suggestion::LibrarySpace::Direction> own =
        space_.directionsOf(vectorsOfSound(database, basis_, sound));
    std::vector<SuggestedTag> suggestions;
    for (const std::string& tag : std::span(tags).first(own.empty() ? 0 : tags.size())) {
        const std::string key = labelKeyOf(tag);
        learn({&key, 1});
        const suggestion::TagModel* model = modelOf(key);
        const float confidence = model == nullptr ? 0 : model->confidence(own.front());
        if (confidence >= suggestion::TagModel::suggestingConfidence) {
            suggestions.push_back({tag, confidence});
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
    listening::Naming naming = listening::namingOf(*embedding, model_->labels());
    if (naming.category &&
        (isSettled(database, sound, labelKeyOf(naming.category->id)) ||
         readShownFields(database, sound).contains(std::string(categoryIdField)))) {
        naming.category.reset();
    }
    std::erase_if(naming.words, [&](const listening::Naming::Word& word) {
        return isSettled(database, sound, labelKeyOf(word.text));
    });
    return naming;
}

/// Scans add sounds constantly, so the space is refitted only for a new basis or a 10% size change.
void Suggester::refreshSpace() {
    Database& database = library_.database();
    revision_ = stateOf(database).revision;
    if (const SoundsMark mark = soundsMarkOf(database); std::exchange(sounds_, mark) == mark) {
        return;
    }
    const std::size_t count = countSearchable(database);
    const VectorBasis basis = commonestBasis(database);
    if (std::exchange(basis_, basis) != basis || 10 * count > 11 * sampledFrom_ ||
        10 * count < 9 * sampledFrom_) {
        space_ = suggestion::LibrarySpace(sampleVectors(database, basis_), basis_.space);
        sampledFrom_ = count;
        learnt_.clear();
    }
}

void Suggester::learn(std::span<const std::string> keys) {
    std::vector<std::pair<std::string, TagExamples>> changed;
    for (const std::string& key : keys) {
        const auto known = learnt_.find(key);
        if (known != learnt_.end() && known->second.revision == revision_) {
            continue;
        }
        TagExamples examples = examplesOfTag(library_.database(), basis_, key);
        if (examples.tagged.size() < suggestion::TagModel::fewestTagged) {
            learnt_.erase(key);
        } else if (known != learnt_.end() && known->second.examples == examples) {
            known->second.revision = revision_;
        } else {
            changed.emplace_back(key, std::move(examples));
        }
    }
    std::vector<std::optional<suggestion::TagModel>> models(changed.size());
    forEachInParallel(changed.size(), [&](std::size_t at) {
        models[at].emplace(space_, changed[at].second.tagged, changed[at].second.refused);
    });
    for (std::size_t at = 0; at < changed.size(); ++at) {
        auto& [key, examples] = changed[at];
        learnt_.insert_or_assign(key,
                                 Learnt{std::move(examples), std::move(*models[at]), revision_});
    }
}

const suggestion::TagModel* Suggester::modelOf(const std::string& key) const {
    const auto known = learnt_.find(key);
    return known == learnt_.end() ? nullptr : &known->second.model;
}

} // namespace sonomorph::db
