#include "db/search/Searcher.h"

#include "core/base/Cancelled.h"
#include "core/similarity/Metric.h"
#include "db/library/Duplicates.h"
#include "db/search/DuplicateFolding.h"
#include "db/search/ExampleReader.h"
#include "db/search/Ordering.h"
#include "db/search/PartFilter.h"
#include "db/search/SameRecording.h"
#include "db/search/SoundFilter.h"
#include "db/search/TextMatcher.h"
#include "db/sql/Transaction.h"

#include <algorithm>
#include <set>

namespace sonomorph::db {
namespace {

/// None unless each of the examples has a vector in the space.
std::optional<std::vector<similarity::Signature>>
vectorsIn(similarity::Space space, std::span<const ExampleSound> examples) {
    std::vector<similarity::Signature> vectors;
    for (const ExampleSound& example : examples) {
        const auto found = std::ranges::find_if(
            example.vectors, [space](const auto& vector) { return vector.first == space; });
        if (found == example.vectors.end()) {
            return std::nullopt;
        }
        vectors.push_back(found->second);
    }
    return vectors;
}

std::vector<similarity::Likeness> likenessesOf(const Query& query,
                                               std::span<const ExampleSound> liked,
                                               std::span<const ExampleSound> disliked) {
    std::vector<similarity::Likeness> likenesses;
    const auto add = [&](similarity::Space space, const similarity::Sketch& sketch) {
        const auto like = vectorsIn(space, liked);
        const auto unlike = vectorsIn(space, disliked);
        if (like && unlike && similarity::unrelatedIn(space)) {
            likenesses.push_back({*like, *unlike, weightsOf(query), sketch, space});
        }
    };
    for (int version = similarity::currentSignatureVersion; version > 0; --version) {
        add(similarity::signatureSpace(version), query.sketch);
    }
    add(similarity::summarySpace, {}); // it has no contours
    std::erase_if(likenesses, std::mem_fn(&similarity::Likeness::empty));
    return likenesses;
}

} // namespace

struct Searcher::Sought {
    std::vector<similarity::Likeness> likenesses;
    std::optional<duplicates::Fingerprint> recording; ///< if one whole file is all that ranks
};

Searcher::Searcher(Library& library, std::stop_token closing)
    : library_(library), closing_(std::move(closing)), index_(std::make_unique<SoundIndex>()),
      text_(std::make_unique<TextMatcher>()), examples_(std::make_unique<ExampleReader>()),
      duplicates_(std::make_unique<DuplicateFolding>()) {}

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
    // Before the snapshot, since an analysis may take long and a reader makes the log grow.
    Result<Sought> sought = readExamples(query, stop);
    if (!sought) {
        return sought.failure();
    }
    Database& database = library_.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    refresh(); // not for `stop` to end: the next search needs it too
    throwIfCancelled(stop);
    const Database::Interruptible interruptible(database, stop);

    Results results;
    results.searched = index_->liveCount();
    results.likenesses = std::move(sought->likenesses);
    const std::vector<std::uint8_t> passing = filter(query, results);
    const std::vector<float> scores =
        scoreParts(database, *index_, query, results.likenesses, passing);
    const std::span<const float> relevance = text_->relevance(database, *index_, query);
    std::vector<Match> matches =
        bestParts(*index_, scores, passing,
                  relevance.first(results.likenesses.empty() ? relevance.size() : 0));
    if (sought->recording) {
        favourSameRecording(database, *index_, *sought->recording, matches);
    }
    if (query.foldsDuplicates) {
        duplicates_->fold(database, *index_, matches);
        results.folded = results.matches - matches.size();
        results.matches = matches.size();
    }
    throwIfCancelled(stop);
    results.hits = orderHits(library_, *index_, query, matches);

    for (const Hit& hit : std::span(results.hits).first(opens ? results.hits.size() : 0)) {
        if (opens(hit.sound)) {
            for (PartNumber number = 1;
                 const std::optional<std::size_t> part = index_->partOf(hit.sound, number);
                 ++number) {
                results.events[hit.sound].emplace_back(
                    hit.sound, number, passing[*part] != 0 ? scores[*part] : 0, true);
            }
        }
    }
    if (results.matches == 0) {
        for (const Condition& condition : conditionsOf(query)) {
            Results relaxed;
            filter(without(query, condition), relaxed);
            if (relaxed.matches > 0) {
                results.relaxations.push_back({condition, relaxed.matches});
            }
        }
        std::ranges::stable_sort(results.relaxations, std::greater(), &Relaxation::sounds);
    }
    return results;
}

std::vector<similarity::Signature> Searcher::signaturesOf(std::span<const Hit> hits,
                                                          const std::stop_token& stop) {
    std::vector<similarity::Signature> signatures(hits.size());
    std::set<int> versions;
    for (std::size_t place = 0; place < hits.size(); ++place) {
        if (const std::optional<std::size_t> part =
                index_->partOf(hits[place].sound, hits[place].part)) {
            signatures[place] = index_->parts().signatures[*part];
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
    return signatures;
}

std::vector<std::optional<morphology::ClassIndex>>
Searcher::classesOf(std::span<const Hit> hits, morphology::Profile profile) const {
    std::vector<std::optional<morphology::ClassIndex>> classes(hits.size());
    std::ranges::transform(hits, classes.begin(), [&](const Hit& hit) {
        const std::optional<std::size_t> part = index_->partOf(hit.sound, hit.part);
        return classIn(part ? index_->parts().classes[*part] : 0, profile);
    });
    return classes;
}

Result<Searcher::Sought> Searcher::readExamples(const Query& query, const std::stop_token& stop) {
    std::vector<ExampleSound> liked;
    std::vector<ExampleSound> disliked;
    for (const bool isLiked : {true, false}) {
        for (const Example& example : isLiked ? query.like : query.unlike) {
            const Result<ExampleSound> sound =
                examples_->read(library_, example, asksForRhythm(query), stop);
            if (!sound) {
                return sound.failure();
            }
            (isLiked ? liked : disliked).push_back(*sound);
        }
    }
    const bool isLone = liked.size() == 1 && disliked.empty() && query.sketch.empty();
    const Sought sought{likenessesOf(query, liked, disliked),
                        isLone ? liked.front().fingerprint : std::nullopt};
    if (sought.likenesses.empty() && !(liked.empty() && disliked.empty())) {
        return Failure{"an example's signature is of another version; choose the example again"};
    }
    return sought;
}

std::vector<std::uint8_t> Searcher::filter(const Query& query, Results& results) {
    Allowed allowed = filterSounds(library_, *index_, query,
                                   text_->relevance(library_.database(), *index_, query));
    const auto leaveOut = [&](SoundId sound) {
        if (const std::optional<Slot> slot = index_->slotOf(sound)) {
            allowed.sounds[*slot] = 0;
        }
    };
    for (const Example& example : query.like) {
        if (const std::optional<SoundId> sound = findSound(library_, example.path)) {
            leaveOut(*sound);
            if (query.foldsDuplicates) {
                std::ranges::for_each(duplicatesOf(library_, *sound), leaveOut, &Copy::sound);
            }
        }
    }
    return filterParts(*index_, query, allowed, results);
}

void updateSearchIndexFile(Library& library, const std::stop_token& stop) {
    if (!library.isReadOnly()) {
        SoundIndex::updateFile(library.database(), stop);
    }
}

} // namespace sonomorph::db
