#include "db/search/Searcher.h"

#include "core/base/Cancelled.h"
#include "core/models/listening/InstalledModel.h"
#include "db/search/rank/ByEar.h"
#include "db/search/rank/ExampleReader.h"
#include "db/search/rank/Folding.h"
#include "db/search/rank/Likenesses.h"
#include "db/search/rank/MapVectors.h"
#include "db/search/rank/NearMatches.h"
#include "db/search/rank/Ordering.h"
#include "db/search/rank/PartFilter.h"
#include "db/search/rank/SameRecording.h"
#include "db/search/rank/Scoring.h"
#include "db/search/rank/SoundFilter.h"
#include "db/search/words/AboutMatcher.h"
#include "db/search/words/TextMatcher.h"
#include "db/store/sounds/Duplicates.h"
#include "db/store/sounds/SplitFileTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace sonomorph::db {
namespace {

void addEvents(const SoundIndex& index, SoundId sound, std::span<const float> scores,
               std::span<const std::uint8_t> passing, Results& results) {
    for (PartNumber number = 1; const std::optional<std::size_t> part = index.partOf(sound, number);
         ++number) {
        results.events[sound].emplace_back(sound, number, passing[*part] != 0 ? scores[*part] : 0,
                                           true);
    }
}

void explainSource(const SoundIndex& index, const SourceScores& source, Results& results) {
    constexpr std::size_t mostExplained = 5000;
    for (const Hit& hit :
         std::span(results.hits).first(std::min(results.hits.size(), mostExplained))) {
        results.sourceLikenesses.push_back(source.of(*index.partOf(hit.sound, hit.part)));
    }
}

std::string unembeddedWarning(const SoundIndex& index, const EmbeddingIndex& embeddings) {
    return 2 * embeddings.embeddedCount() >= index.liveCount()
               ? ""
               : "the listening model has heard only " +
                     std::to_string(embeddings.embeddedCount()) + " of " +
                     std::to_string(index.liveCount()) + " sounds; a scan hears the rest";
}

/// Uses top-k selection if the limit is small, the order is by score, and nothing needs the rest.
void findMatchesFor(const Query& query, const SoundIndex& index, std::span<const float> scores,
                    const Passing& passing, std::span<const float> relevance,
                    std::vector<Match>& matches) {
    if (query.limit && *query.limit < passing.soundsBefore.back() / 64 &&
        query.sortKey == SortKey::Match && !query.reversed && query.text.empty() &&
        !query.joinsSplitFiles && !query.foldsDuplicates) {
        findBestMatches(index, scores, passing, *query.limit + mostComparedRecordings, matches);
    } else {
        findMatches(index, scores, passing, relevance, matches);
    }
}

} // namespace

/// Buffers reused between searches, since allocating costs more than most of the work on them.
struct Searcher::Workspace {
    PartFilter filter;
    std::vector<float> scores; ///< by part
    std::vector<Match> matches;
    Ordering ordering;
    PartFilter nearFilter; ///< has a cache of its own, as it leaves out the classes
    std::vector<float> nearScores;
};

struct Searcher::Sought {
    std::vector<similarity::Likeness> likenesses;
    std::optional<duplicates::Fingerprint> recording; ///< set if the only example is one whole file
    std::vector<ExampleSound> liked;
    std::vector<ExampleSound> disliked;
    bool hasEmbeddings = false; ///< there are examples, and each has an embedding
    std::string modelWarning;
};

Searcher::Searcher(Library& library, std::stop_token closing)
    : library_(library), closing_(std::move(closing)), index_(std::make_unique<SoundIndex>()),
      text_(std::make_unique<TextMatcher>()), about_(std::make_unique<AboutMatcher>()),
      byEar_(std::make_unique<AboutMatcher>()), examples_(std::make_unique<ExampleReader>()),
      duplicates_(std::make_unique<Folding>(Folding::Groups::Duplicates)),
      splitFiles_(std::make_unique<Folding>(Folding::Groups::SplitFiles)),
      workspace_(std::make_unique<Workspace>()) {}

Searcher::~Searcher() = default;

bool Searcher::refresh() {
    return index_->refresh(library_.database(), closing_);
}

std::int64_t Searcher::revision() const {
    return index_->revision();
}

Result<Results> Searcher::search(const Query& query, const std::stop_token& stop,
                                 const std::function<bool(SoundId)>& opens) {
    for (const DescriptorTest& test : query.where) {
        if (const Result<DescriptorTest> checked = parseDescriptorTest(toText(test)); !checked) {
            return checked.failure();
        }
    }
    // Before the snapshot: analysis may be slow, and an open reader makes the write-ahead log grow.
    Result<Sought> sought = readExamples(query, stop);
    if (!sought) {
        return sought.failure();
    }
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    refresh(); // ignores `stop`, since the next search needs the index too
    throwIfCancelled(stop);
    const Database::Interruptible interruptible(database, stop);

    try {
        Results results = answer(query, *sought, stop, opens);
        results.text = text_->advise(database, *index_, query);
        if (results.matches == 0 && results.text.partial) {
            Query partial = query;
            partial.text = results.text.partial->text;
            partial.findsByEar = false;
            Results found = answer(partial, *sought, stop, opens);
            results.text.partial->sounds = found.matches;
            if (found.matches > 0 && query.allowsPartial) {
                found.text = std::move(results.text);
                results = std::move(found);
            }
        }
        if (results.text.partial && results.text.partial->sounds == 0) {
            results.text.partial.reset();
        }
        return results;
    } catch (const listening::ModelUnusable& error) {
        return Failure{error.what()};
    }
}

Results Searcher::answer(const Query& query, const Sought& sought, const std::stop_token& stop,
                         const std::function<bool(SoundId)>& opens) {
    Database& database = library_.database();
    Results results{.searched = index_->liveCount(),
                    .likenesses = sought.likenesses,
                    .modelWarning = sought.modelWarning};
    const ByEar byEar = findByEar(query, results);
    const Aboutness* const about =
        query.about.empty() ? nullptr : &about_->match(database, *index_, query.about);
    if (about != nullptr) {
        results.words = about->senses;
        results.modelWarning = unembeddedWarning(*index_, index_->embeddings(database));
        if (!about->senses.isKnown) {
            return results;
        }
    }
    const Passing& passing = filter(query, byEar, results);
    const SourceScores source =
        sought.hasEmbeddings
            ? SourceScores(index_->embeddings(database), query, sought.liked, sought.disliked)
            : SourceScores();
    const bool likenessRanks = !results.likenesses.empty() || !query.sketch.empty();
    std::vector<float>& scores = workspace_->scores;
    if (about != nullptr && !likenessRanks) {
        scores = about->scores;
    } else {
        scores.resize(passing.parts.size());
        scoreParts(database, *index_, query, results.likenesses, source, passing.parts, scores);
    }
    if (about != nullptr && likenessRanks) {
        std::ranges::transform(scores, about->scores, scores.begin(),
                               [](float score, float other) { return std::sqrt(score * other); });
    }
    std::span<const float> relevance;
    if (about == nullptr && !likenessRanks) {
        relevance = byEar.empty() ? text_->relevance(database, *index_, query) : byEar.relevance();
        byEar.weigh(*index_, scores);
    }
    std::vector<Match>& matches = workspace_->matches;
    findMatchesFor(query, *index_, scores, passing, relevance, matches);
    byEar.mark(matches);
    if (sought.recording) {
        favourSameRecording(database, *index_, *sought.recording, matches);
    }
    fold(query, results);
    if (!byEar.empty()) {
        results.byEar = static_cast<std::size_t>(
            std::ranges::count_if(matches, [](const Match& match) { return match.isByEar; }));
    }
    if (const std::span<const float> own = text_->relevance(database, *index_, query);
        !own.empty()) {
        results.bySynonym = static_cast<std::size_t>(std::ranges::count_if(
            matches, [own](const Match& match) { return isBySynonym(own[match.slot]); }));
    }
    throwIfCancelled(stop);
    results.hits = workspace_->ordering.hitsOf(library_, *index_, query, matches);
    addNearMatches(query, byEar, results);
    if (!source.empty()) {
        explainSource(*index_, source, results);
    }
    for (const Hit& hit : std::span(results.hits).first(opens ? results.hits.size() : 0)) {
        if (opens(hit.sound)) {
            addEvents(*index_, hit.sound, scores, passing.parts, results);
        }
    }
    if (results.matches == 0) {
        findRelaxations(query, byEar, results);
    }
    return results;
}

void Searcher::fold(const Query& query, Results& results) {
    std::vector<Match>& matches = workspace_->matches;
    if (query.joinsSplitFiles) {
        splitFiles_->fold(library_.database(), *index_, matches);
        results.searched -= splitFiles_->hiddenCount();
        results.matches = matches.size();
    }
    if (query.foldsDuplicates) {
        duplicates_->fold(library_.database(), *index_, matches);
        results.folded = results.matches - matches.size();
        results.matches = matches.size();
    }
}

void Searcher::addNearMatches(const Query& query, const ByEar& byEar, Results& results) {
    const std::size_t count = query.limit ? *query.limit - results.hits.size() : usualNearCount;
    if (!query.findsNear || count == 0 || query.classes == morphology::PerProfile<ClassSet>{}) {
        return;
    }
    Query others = query;
    others.classes = {};
    others.limit = count;
    Results ignored;
    const Passing& passing =
        workspace_->nearFilter.apply(*index_, others, allowedBy(others, byEar), ignored);
    // Folding hides some, so there must be more to begin with.
    constexpr std::size_t largestGroup = 8;
    const bool folds = query.joinsSplitFiles || query.foldsDuplicates;
    Database& database = library_.database();
    const std::vector<Match>& sure = workspace_->matches;
    std::vector<Match> nearest = findNearMatches(
        database, *index_, query, passing, sure,
        std::min(count, index_->liveCount()) * (folds ? largestGroup : 1), workspace_->nearScores);
    byEar.mark(nearest);
    if (query.joinsSplitFiles) {
        splitFiles_->fold(database, *index_, nearest, sure);
    }
    if (query.foldsDuplicates) {
        duplicates_->fold(database, *index_, nearest, sure);
    }
    nearest.resize(std::min(nearest.size(), count));
    for (Hit hit : workspace_->ordering.hitsOf(library_, *index_, others, nearest)) {
        hit.isNear = true;
        results.hits.push_back(hit);
        ++results.nearCount;
    }
}

ByEar Searcher::findByEar(const Query& query, Results& results) {
    if (!query.findsByEar || !listening::isModelInstalled() || !ByEar::suits(query.text)) {
        return {};
    }
    Database& database = library_.database();
    try {
        const Aboutness& about = byEar_->match(database, *index_, query.text);
        results.words = about.senses;
        return {*index_, text_->relevance(database, *index_, query), about.scores};
    } catch (const listening::ModelUnusable& error) {
        results.modelWarning = error.what();
        return {};
    }
}

void Searcher::findRelaxations(const Query& query, const ByEar& byEar, Results& results) {
    const ByEar none;
    for (const Condition& condition : conditionsOf(query)) {
        Results relaxed;
        filter(without(query, condition), condition.kind == Condition::Kind::Text ? none : byEar,
               relaxed);
        if (relaxed.matches > 0) {
            results.relaxations.push_back({condition, relaxed.matches});
        }
    }
    std::ranges::stable_sort(results.relaxations, std::greater(), &Relaxation::sounds);
}

Facets Searcher::facetsOf(const Query& query, const std::stop_token& stop) {
    const Transaction snapshot(library_.database(), Transaction::Mode::Read);
    refresh();
    const Database::Interruptible interruptible(library_.database(), stop);
    Results ignored;
    const ByEar byEar = findByEar(query, ignored);
    Query shown = query;
    if (query.allowsPartial && byEar.empty()) {
        const TextAdvice advice = text_->advise(library_.database(), *index_, query);
        shown.text = advice.partial ? advice.partial->text : query.text;
    }
    return countFacets(library_, *index_, shown, [&](const Query& asked) {
        throwIfCancelled(stop);
        const std::vector<std::uint8_t>& passing = filter(asked, byEar, ignored).parts;
        const std::span<const std::uint32_t> firstPart = index_->sounds().firstPart;
        std::vector<std::uint8_t> matching(index_->slotCount());
        for (Slot slot = 0; slot < matching.size(); ++slot) {
            matching[slot] = *std::max_element(passing.begin() + firstPart[slot],
                                               passing.begin() + firstPart[slot + 1]);
        }
        return matching;
    });
}

std::vector<similarity::Signature> Searcher::signaturesOf(std::span<const Hit> hits,
                                                          const std::stop_token& stop) {
    std::vector<similarity::Signature> signatures(hits.size());
    const std::span<const similarity::Signature> stored = index_->signatures(library_.database());
    std::set<int> versions;
    for (std::size_t place = 0; place < hits.size(); ++place) {
        if (const std::optional<std::size_t> part =
                index_->partOf(hits[place].sound, hits[place].part)) {
            signatures[place] = stored[*part];
            versions.insert(index_->parts().signatureVersions[*part]);
        }
    }
    if (versions.size() > 1 || versions.contains(similarity::unknownSignatureVersion)) {
        std::ranges::transform(hits, signatures.begin(), [&](const Hit& hit) {
            throwIfCancelled(stop);
            const std::optional<Slot> slot = index_->slotOf(hit.sound);
            return slot ? index_->summary(library_.database(), *slot) : similarity::Signature{};
        });
    }
    if (listening::isModelInstalled()) {
        Database& database = library_.database();
        const Transaction snapshot(database, Transaction::Mode::Read);
        refresh();
        const Database::Interruptible interruptible(database, stop);
        mixInEmbeddings(*index_, index_->embeddings(database), hits, signatures);
    }
    return signatures;
}

std::vector<std::optional<morphology::ClassIndex>>
Searcher::classesOf(std::span<const Hit> hits, morphology::Profile profile) const {
    std::vector<std::optional<morphology::ClassIndex>> classes(hits.size());
    std::ranges::transform(hits, classes.begin(), [&](const Hit& hit) {
        const std::optional<std::size_t> part = index_->partOf(hit.sound, hit.part);
        return classIn(part ? index_->parts().verdictsOf(*part) : 0, profile);
    });
    return classes;
}

Result<Searcher::Sought> Searcher::readExamples(const Query& query, const std::stop_token& stop) {
    Sought sought{.hasEmbeddings = !query.like.empty() || !query.unlike.empty()};
    auto& [likenesses, recording, liked, disliked, hasEmbeddings, modelWarning] = sought;
    for (const bool isLiked : {true, false}) {
        for (const Example& example : isLiked ? query.like : query.unlike) {
            Result<ExampleSound> sound =
                examples_->read(library_, example, asksForRhythm(query), stop);
            if (!sound) {
                return sound.failure();
            }
            if (const std::optional<Failure> failure =
                    examples_->embed(library_, example, *sound, stop)) {
                modelWarning = "the example was not heard: " + failure->reason;
            }
            hasEmbeddings = hasEmbeddings && sound->embedding;
            (isLiked ? liked : disliked).push_back(*sound);
        }
    }
    if (liked.size() == 1 && disliked.empty() && query.sketch.empty() && query.about.empty()) {
        recording = liked.front().fingerprint;
    }
    likenesses = likenessesOf(query, liked, disliked);
    if (liked.empty() && disliked.empty()) {
        return sought;
    }
    if (likenesses.empty()) {
        return Failure{"an example's signature is of another version; choose the example again"};
    }
    if (!hasEmbeddings && weightsOf(query)[sourceAspect] > 0 &&
        withoutSource(weightsOf(query)) == similarity::AspectValues{}) {
        return Failure{"only the source is weighted, and the listening model has not heard the "
                       "example; raise another weight, or run: sonomorph-cli model install"};
    }
    return sought;
}

const Passing& Searcher::filter(const Query& query, const ByEar& byEar, Results& results) {
    return workspace_->filter.apply(*index_, query, allowedBy(query, byEar), results);
}

Allowed Searcher::allowedBy(const Query& query, const ByEar& byEar) {
    Allowed allowed = filterSounds(
        library_, *index_, query,
        byEar.empty() ? text_->relevance(library_.database(), *index_, query) : byEar.relevance());
    byEar.bar(*index_, allowed);
    const auto leaveOut = [&](SoundId sound) {
        if (const std::optional<Slot> slot = index_->slotOf(sound)) {
            allowed.sounds[*slot] = 0;
        }
    };
    for (const Example& example : query.like) {
        if (const std::optional<SoundId> sound = findSound(library_, example.path)) {
            leaveOut(*sound);
            if (query.joinsSplitFiles) {
                std::ranges::for_each(splitSetOf(library_.database(), *sound).sounds, leaveOut);
            }
            if (query.foldsDuplicates) {
                std::ranges::for_each(duplicatesOf(library_, *sound), leaveOut, &Copy::sound);
            }
        }
    }
    return allowed;
}

void updateSearchIndexFile(Library& library, const std::stop_token& stop) {
    if (!library.isReadOnly()) {
        SoundIndex::updateFile(library.database(), stop);
    }
}

} // namespace sonomorph::db
