#pragma once

#include "db/search/query/Results.h"
#include "db/search/rank/Facets.h"
#include "db/store/file/Library.h"

#include <memory>
#include <stop_token>

namespace sonomorph::db {

class AboutMatcher;
struct Allowed;
class ByEar;
class Folding;
class ExampleReader;
struct Passing;
class SoundIndex;
class TextMatcher;

/// Answers queries from an in-memory index, which it keeps in sync with the library. Keep one for
/// as long as the library is open, and use it on the library's thread. It never writes.
class Searcher {
public:
    /// Once `closing` is requested, reading the index throws `Cancelled`.
    explicit Searcher(Library& library, std::stop_token closing = {});
    ~Searcher();
    Searcher(const Searcher&) = delete;
    Searcher& operator=(const Searcher&) = delete;

    /// Updates the index with writes from any connection. The first call loads the whole index;
    /// later calls are incremental. True if results may have changed. It takes microseconds when
    /// nothing was written, so a timer may poll it.
    bool refresh();

    /// The library revision that the index reflects.
    std::int64_t revision() const;

    /// Refreshes, then searches. An example that is not in the library is analysed, once. Fails
    /// if an example cannot be read or is silent, a descriptor is unknown, or the query needs a
    /// listening model that cannot be used. Throws `Cancelled`
    /// soon after `stop` is requested. `opens` chooses the hits whose events are wanted too.
    Result<Results> search(const Query& query, const std::stop_token& stop = {},
                           const std::function<bool(SoundId)>& opens = {});

    /// The facet counts of the sounds that meet the query's conditions.
    Facets facetsOf(const Query& query, const std::stop_token& stop = {});

    /// A vector for each hit, all in one space, as of the last search; zeros for a removed sound.
    /// They are the parts' signatures if those share a version, or else summaries. If nearly all
    /// hits have embeddings, those are mixed in.
    std::vector<similarity::Signature> signaturesOf(std::span<const Hit> hits,
                                                    const std::stop_token& stop = {});

    /// Each hit's class in one profile, with the user's corrections.
    std::vector<std::optional<morphology::ClassIndex>> classesOf(std::span<const Hit> hits,
                                                                 morphology::Profile profile) const;

private:
    struct Sought;
    struct Workspace;

    Result<Sought> readExamples(const Query& query, const std::stop_token& stop);
    Results answer(const Query& query, const Sought& sought, const std::stop_token& stop,
                   const std::function<bool(SoundId)>& opens);
    void fold(const Query& query, Results& results);
    void addNearMatches(const Query& query, const ByEar& byEar, Results& results);
    Allowed allowedBy(const Query& query, const ByEar& byEar);
    ByEar findByEar(const Query& query, Results& results);
    const Passing& filter(const Query& query, const ByEar& byEar, Results& results);
    void findRelaxations(const Query& query, const ByEar& byEar, Results& results);

    Library& library_;
    std::stop_token closing_;
    std::unique_ptr<SoundIndex> index_;
    std::unique_ptr<TextMatcher> text_;
    std::unique_ptr<AboutMatcher> about_;
    std::unique_ptr<AboutMatcher> byEar_;
    std::unique_ptr<ExampleReader> examples_;
    std::unique_ptr<Folding> duplicates_;
    std::unique_ptr<Folding> splitFiles_;
    std::unique_ptr<Workspace> workspace_;
};

/// Saves a large library's index beside it, so that searchers start quickly. Call it after writing.
void updateSearchIndexFile(Library& library, const std::stop_token& stop = {});

} // namespace sonomorph::db
