#include "db/search/words/AboutMatcher.h"

#include "core/base/Parallel.h"
#include "core/base/text/Words.h"
#include "core/models/listening/InstalledModel.h"
#include "core/signal/dsp/VectorMath.h"
#include "db/search/words/WordMatcher.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

using Row = EmbeddingIndex::Row;

constexpr std::size_t leaderCount = 3;
constexpr std::size_t mostNamedExamples = 200;
constexpr std::size_t mostWordsTried = 12;
/// The square root of the probability at which a label counts as clearly present.
constexpr float plainEvidence = 0.4F;
/// The mean embedding of sounds of one kind has at least this norm.
constexpr float coherentLength = 0.5F;
/// If sounds in the library have the words too, the model counts only above this confidence.
constexpr float leastSurenessBesideExamples = 0.65F;
/// Below this confidence the model's answer is a guess, and scores less.
constexpr float leastSurenessOfKnowledge = 0.3F;

/// Calls `visit` with the index, row and weight of each embedded part of a sound. Events weigh less
/// the more there are, since one of many may match any words by chance.
template <class Visit>
void visitParts(const SoundColumns& sounds, const EmbeddingIndex& embeddings, Slot slot,
                Visit visit) {
    constexpr float lossPerDoubling = 0.08F;
    const std::uint32_t first = sounds.firstPart[slot];
    const std::uint32_t count = sounds.firstPart[slot + 1] - first;
    const float ofEvent =
        count > 1 ? 1 / (1 + lossPerDoubling * std::log2(static_cast<float>(count))) : 1;
    for (std::uint32_t part = first; part < first + count; ++part) {
        if (const Row row = embeddings.rows()[part]; row != EmbeddingIndex::noRow) {
            visit(part, row, part == first ? 1 : ofEvent);
        }
    }
}

/// The best rows of the few sounds that score highest, the best first.
std::vector<Row> leadersIn(const SoundColumns& sounds, const EmbeddingIndex& embeddings,
                           std::span<const float> scores) {
    using Scored = std::pair<float, Row>;
    constexpr Scored none{-INFINITY, EmbeddingIndex::noRow};
    std::array<Scored, leaderCount> best{};
    best.fill(none);
    for (Slot slot = 0; slot < sounds.ids.size(); ++slot) {
        Scored own = none;
        visitParts(sounds, embeddings, slot, [&](std::uint32_t /*part*/, Row row, float share) {
            own = share * scores[row] > own.first ? Scored(share * scores[row], row) : own;
        });
        if (own.first > best.back().first && sounds.isLive[slot] != 0) {
            best.back() = own;
            std::ranges::sort(best, std::greater());
        }
    }
    std::vector<Row> leaders;
    for (const auto& [score, row] : best) {
        if (row != EmbeddingIndex::noRow) {
            leaders.push_back(row);
        }
    }
    return leaders;
}

/// Maps a sum to 0 to 1, with a soft floor that preserves the order of poor matches.
float scoreFor(float sum) {
    constexpr float softness = 0.02F;
    return std::min(1.0F, sum >= softness ? sum : softness * softness / (2 * softness - sum));
}

/// Adds the rows' normalised mean direction to `sum`, scaled down if the rows disagree.
void addCommonDirection(const listening::EmbeddingTable& table, std::span<const Row> rows,
                        float weight, listening::Direction& sum) {
    listening::Direction mean{};
    const std::size_t count = std::min(rows.size(), mostNamedExamples);
    for (std::size_t at = 0; at < count; ++at) {
        dsp::addScaled(table.centred(table.code(rows[at * rows.size() / count])),
                       1 / static_cast<float>(count), mean);
    }
    dsp::addScaled(mean, weight / std::max(std::sqrt(dsp::dot(mean, mean)), coherentLength), sum);
}

/// From 0.1 to 1: the evidence, among the best matches, that the library has such a sound at all.
float presenceOf(const listening::EmbeddingTable& table, std::span<const Row> leaders,
                 std::span<const listening::LabelWeight> labels) {
    float evidence = labels.empty() ? plainEvidence : 0;
    for (const Row row : leaders) {
        for (const auto& [label, weight] : labels) {
            evidence = std::max(evidence, table.evidence(row, label) *
                                              std::sqrt(weight / labels.front().weight));
        }
    }
    return std::clamp(evidence / plainEvidence, 0.1F, 1.0F);
}

std::vector<Slot> slotsWithWords(Database& database, SoundIndex& index,
                                 std::span<const std::string> words) {
    WordMatcher matcher(database, index);
    std::vector<SoundId> sounds = matcher.soundsWith(words.front());
    for (const std::string& word : words.subspan(1)) {
        std::erase_if(sounds, [others = matcher.soundsWith(word)](SoundId sound) {
            return !std::ranges::binary_search(others, sound);
        });
    }
    std::vector<Slot> slots(sounds.size());
    std::ranges::transform(sounds, slots.begin(),
                           [&index](SoundId sound) { return *index.slotOf(sound); });
    return slots;
}

} // namespace

const Aboutness& AboutMatcher::match(Database& database, SoundIndex& index,
                                     const std::string& words) {
    if (!model_ || !listening::isModelInstalled()) {
        model_ = listening::openInstalledModel();
    }
    if (const std::pair asked(words, index.revision()); asked != asked_) {
        answer_ = lookUp(database, index, words);
        asked_ = asked;
    }
    return answer_;
}

/// The sounds whose text has all the words or, failing that and `isUnderstood`, the rarest word.
std::vector<Slot> AboutMatcher::namedExamplesOf(Database& database, SoundIndex& index,
                                                const std::string& words, bool isUnderstood) {
    std::vector<std::string> tokens;
    for (const text::Token& token : text::tokenise(words)) {
        tokens.push_back(token.text);
    }
    tokens.resize(std::min(tokens.size(), mostWordsTried));
    if (tokens.empty()) {
        return {};
    }
    std::vector<Slot> namedExamples = slotsWithWords(database, index, tokens);
    if (namedExamples.empty() && !isUnderstood && tokens.size() > 1) {
        for (const std::string& token : tokens) {
            std::vector<Slot> own = slotsWithWords(database, index, {&token, 1});
            if (token.size() > 3 && !own.empty() &&
                (namedExamples.empty() || own.size() < namedExamples.size())) {
                namedExamples = std::move(own);
            }
        }
    }
    return namedExamples;
}

// Sums three terms: how well the words fit a part, its similarity to the three best-fitting sounds
// (pseudo-relevance feedback), and its similarity to the sounds whose text has the words.
Aboutness AboutMatcher::lookUp(Database& database, SoundIndex& index, const std::string& words) {
    const listening::Understanding understanding = model_->understand(words);
    const EmbeddingIndex& embeddings = index.embeddings(database);
    const listening::EmbeddingTable& table = embeddings.table();
    std::vector<Row> namedExamples;
    for (const Slot slot : namedExamplesOf(database, index, words, understanding.sureness > 0.5F)) {
        if (const Row row = embeddings.rows()[index.sounds().firstPart[slot]];
            row != EmbeddingIndex::noRow) {
            namedExamples.push_back(row);
        }
    }
    const float examplesWeight = namedExamples.empty() ? 0 : 1;
    const float modelWeight =
        namedExamples.empty()
            ? std::ceil(understanding.sureness)
            : std::max(0.0F, (understanding.sureness - leastSurenessBesideExamples) /
                                 (1 - leastSurenessBesideExamples));
    Aboutness answer{
        {.isKnown = modelWeight + examplesWeight > 0,
         .isGuess = namedExamples.empty() && understanding.sureness < leastSurenessOfKnowledge,
         .namedExamples = namedExamples.size()},
        std::vector<float>(embeddings.rows().size())};
    if (!answer.senses.isKnown) {
        return answer;
    }
    const float share = 1 / (2 * modelWeight + examplesWeight);
    listening::Direction common{};
    addCommonDirection(table, namedExamples, share * examplesWeight, common);
    std::vector<float> fits = table.fits(understanding.labels);
    float fitFactor = 0;
    if (understanding.direction) {
        dsp::addScaled(table.likenesses(*understanding.direction), 1, fits);
    }
    if (const std::vector<Row> leaders = leadersIn(index.sounds(), embeddings, fits);
        modelWeight > 0 && !leaders.empty()) {
        const float weight = share * modelWeight *
                             presenceOf(table, leaders, understanding.labels) *
                             (answer.senses.isGuess ? 0.5F : 1);
        addCommonDirection(table, leaders, weight, common);
        fitFactor = weight / std::max(fits[leaders.front()], 1e-3F);
    }
    for (const auto& [label, weight] : understanding.labels) {
        if (modelWeight > 0 && 3 * weight >= understanding.labels.front().weight) {
            answer.senses.labels.push_back(model_->labels()[label].name);
        }
    }
    const std::vector<float> likenesses = table.likenesses(common);
    forEachShare(index.slotCount(), [&](std::size_t first, std::size_t count) {
        for (auto slot = static_cast<Slot>(first); slot < first + count; ++slot) {
            visitParts(index.sounds(), embeddings, slot,
                       [&](std::uint32_t part, Row row, float counted) {
                           answer.scores[part] =
                               counted * scoreFor(fitFactor * fits[row] + likenesses[row]);
                       });
        }
    });
    return answer;
}

} // namespace sonomorph::db
