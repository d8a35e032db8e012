#include "db/search/Searcher.h"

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

namespace sonomorph::db {

struct Searcher::Sought {
    similarity::Likeness likeness;
    std::optional<duplicates::Fingerprint> recording; ///< if one whole file is all that ranks
};

Searcher::Searcher(Library& library)
    : library_(library), index_(std::make_unique<SoundIndex>()),
      text_(std::make_unique<TextMatcher>()), examples_(std::make_unique<ExampleReader>()),
      duplicates_(std::make_unique<DuplicateFolding>()) {}

Searcher::~Searcher() = default;

bool Searcher::refresh() {
    const bool hasChanged = index_->refresh(library_.database());
    index_->saveIfWorthwhile(library_.database());
    return hasChanged;
}

Result<Results> Searcher::search(const Query& query) {
    for (const DescriptorTest& test : query.where) {
        if (const Result<DescriptorTest> checked = parseDescriptorTest(toText(test)); !checked) {
            return checked.failure();
        }
    }
    // Before the snapshot, since an analysis may take long and a reader makes the log grow.
    Result<Sought> sought = readExamples(query);
    if (!sought) {
        return sought.failure();
    }
    Database& database = library_.database();
    refresh();
    const Transaction snapshot(database, Transaction::Mode::Read);
    index_->refresh(database);

    Results results;
    results.searched = index_->liveCount();
    results.likeness = std::move(sought->likeness);
    const std::vector<std::uint8_t> passing = filter(query, results);
    std::vector<Match> matches = scoreMatches(*index_, query, results.likeness, passing,
                                              text_->relevance(database, *index_, query));
    if (sought->recording) {
        favourSameRecording(database, *index_, *sought->recording, matches);
    }
    if (query.foldsDuplicates) {
        duplicates_->fold(database, *index_, matches);
        results.folded = results.matches - matches.size();
        results.matches = matches.size();
    }
    results.hits = orderHits(library_, *index_, query, matches);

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

std::vector<similarity::Signature> Searcher::signaturesOf(std::span<const Hit> hits) const {
    std::vector<similarity::Signature> signatures(hits.size());
    std::ranges::transform(hits, signatures.begin(), [&](const Hit& hit) {
        const std::optional<std::size_t> part = index_->partOf(hit.sound, hit.part);
        return part ? index_->parts().signatures[*part] : similarity::Signature{};
    });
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

Result<Searcher::Sought> Searcher::readExamples(const Query& query) {
    Sought sought{{{}, {}, weightsOf(query), query.sketch}};
    const bool isLone = query.like.size() == 1 && query.unlike.empty() && query.sketch.empty();
    for (const bool liked : {true, false}) {
        for (const Example& example : liked ? query.like : query.unlike) {
            const Result<ExampleSound> sound = examples_->read(library_, example);
            if (!sound) {
                return sound.failure();
            }
            (liked ? sought.likeness.like : sought.likeness.unlike).push_back(sound->signature);
            sought.recording = isLone ? sound->fingerprint : std::nullopt;
        }
    }
    return sought;
}

std::vector<std::uint8_t> Searcher::filter(const Query& query, Results& results) {
    std::vector<std::uint8_t> allowed = filterSounds(
        library_, *index_, query, text_->relevance(library_.database(), *index_, query));
    const auto leaveOut = [&](SoundId sound) {
        if (const std::optional<Slot> slot = index_->slotOf(sound)) {
            allowed[*slot] = 0;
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

} // namespace sonomorph::db
