#include "ui/session/Search.h"

#include "db/search/Searcher.h"

#include <utility>

namespace sonomorph::ui {
namespace {

enum SearchPurpose { Answering, Refreshing, Mapping, Counting };

constexpr std::size_t firstRowCount = 64;

/// Adds examples to one list of a query (like or unlike), and removes them from the other.
void moveExamples(const std::vector<db::Example>& examples, std::vector<db::Example>& to,
                  std::vector<db::Example>& from) {
    for (const db::Example& example : examples) {
        std::erase(from, example);
        std::erase(to, example);
        to.push_back(example);
    }
}

void rankByMatch(db::Query& query) {
    query.sortKey = db::SortKey::Match;
    query.reversed = false;
}

SharedAnswer answerOf(db::Engine& library, db::Query query, bool findsByEar,
                      const std::set<db::SoundId>& opened, const std::stop_token& stop) {
    db::Searcher& searcher = library.searcher();
    const auto answer = std::make_shared<Answer>();
    answer->query = query;
    query.findsByEar = query.findsByEar || findsByEar;
    query.allowsPartial = true;
    query.joinsSplitFiles = true;
    query.findsNear = true;
    Result<db::Results> results = opened.empty()
                                      ? searcher.search(query, stop)
                                      : searcher.search(query, stop, [&opened](db::SoundId sound) {
                                            return opened.contains(sound);
                                        });
    if (!results) {
        answer->failure = QString::fromStdString(results.failure().reason);
        return answer;
    }
    answer->results = std::move(*results);
    const std::span<const db::Hit> hits = answer->results.hits;
    answer->firstRows =
        library.read(db::fetchRows, hits.first(std::min(hits.size(), firstRowCount)));
    return answer;
}

} // namespace

std::vector<int> placesOf(std::span<const db::Hit> sounds, std::span<const db::Hit> list) {
    std::vector<int> places;
    if (sounds.empty()) {
        return places;
    }
    const db::SoundId highest = std::ranges::max(sounds, {}, &db::Hit::sound).sound;
    std::vector<bool> isWanted(static_cast<std::size_t>(highest) + 1);
    std::set<std::pair<db::SoundId, db::PartNumber>> events;
    for (const db::Hit& hit : sounds) {
        if (hit.isAlone) {
            events.emplace(hit.sound, hit.editedPart());
        } else {
            isWanted[static_cast<std::size_t>(hit.sound)] = true;
        }
    }
    for (std::size_t at = 0; at < list.size(); ++at) {
        const db::Hit& hit = list[at];
        if (hit.isAlone ? events.contains({hit.sound, hit.part})
                        : hit.sound <= highest && isWanted[static_cast<std::size_t>(hit.sound)]) {
            places.push_back(static_cast<int>(at));
        }
    }
    return places;
}

Search::Search(LibraryFile& file) : thread_(file) {
    connect(&thread_, &JobThread::failed, this, [this](const QString& reason) {
        if (isOpen_) {
            emit failed(reason);
        } else {
            emit openFailed(reason);
        }
    });
    lookout_.setInterval(std::chrono::milliseconds(500));
    connect(&lookout_, &QTimer::timeout, this, &Search::refresh);
}

void Search::open() {
    thread_.post([this](db::Engine& library) {
        library.openOrCreate();
        library.searcher(thread_.closing()).refresh();
        return [this, revision = library.searcher().revision(), isWritable = library.isWritable()] {
            isOpen_ = true;
            toldRevision_ = revision;
            lookout_.start();
            ask();
            emit opened(isWritable);
        };
    });
}

void Search::beginWith(const db::Query& query) {
    history_ = QueryHistory(query);
    announce();
}

void Search::setQuery(const db::Query& query) {
    if (query != history_.current()) {
        history_.visit(query);
        announce();
    }
}

void Search::edit(const std::function<void(db::Query&)>& change) {
    db::Query next = query();
    change(next);
    setQuery(next);
}

void Search::findLike(const std::vector<db::Example>& examples, bool keepsEarlier) {
    if (examples.empty()) {
        return;
    }
    db::Query next = keepsEarlier ? query() : cleared(query());
    moveExamples(examples, next.like, next.unlike);
    rankByMatch(next);
    keepsEarlier ? setQuery(next) : startAfresh(next);
}

void Search::showCollection(const std::string& name) {
    db::Query next = cleared(query());
    next.collection = name;
    startAfresh(next);
}

void Search::startAfresh(const db::Query& query) {
    // Consecutive fresh starts keep offering the filters that the first one dropped.
    if (!narrowed() || rankedAs(this->query(), {}) != db::Query()) {
        setAside_ = rankedAs(this->query(), {});
    }
    fresh_ = rankedAs(query, {});
    setQuery(query);
}

std::optional<db::Query> Search::narrowed() const {
    db::Query within = rankedAs(setAside_, query());
    if (!query().collection.empty()) {
        within.collection = query().collection;
    }
    const bool isStillFresh = rankedAs(query(), {}) == fresh_ && query() != cleared(query());
    return isStillFresh && within != query() ? std::optional(within) : std::nullopt;
}

void Search::findUnlike(const std::vector<db::Example>& examples) {
    edit([&](db::Query& query) {
        moveExamples(examples, query.unlike, query.like);
        rankByMatch(query);
    });
}

void Search::setOpened(db::SoundId sound, bool isOpened) {
    if (isOpened ? opened_.insert(sound).second : opened_.erase(sound) > 0) {
        ask();
    }
}

void Search::toggleLeftOut(const std::filesystem::path& folder) {
    edit([&folder](db::Query& query) {
        if (!folder.empty() && std::erase(query.notFolders, folder) == 0) {
            query.notFolders.push_back(folder);
            query.folder = query.folder == folder ? std::filesystem::path() : query.folder;
        }
    });
}

void Search::setFindsByEar(bool findsByEar) {
    findsByEar_ = findsByEar;
    ask();
}

void Search::goBack() {
    history_.goBack();
    announce();
}

void Search::goForward() {
    history_.goForward();
    announce();
}

void Search::refresh() {
    if (!isOpen_) {
        return;
    }
    thread_.postLatest(Refreshing, [this](db::Engine& library) {
        library.searcher().refresh();
        return [this, revision = library.searcher().revision()] {
            if (tellOf(revision)) {
                ask();
            }
        };
    });
}

void Search::fetchMapInput(std::vector<db::Hit> hits, morphology::Profile profile,
                           std::function<void(const SharedMapInput&)> done) {
    thread_.postLatest(Mapping, [profile, hits = std::move(hits), done = std::move(done)](
                                    db::Engine& library, const std::stop_token& stop) {
        return [done, input = std::make_shared<MapInput>(
                          MapInput{library.searcher().signaturesOf(hits, stop), profile,
                                   library.searcher().classesOf(hits, profile)})] { done(input); };
    });
}

void Search::announce() {
    opened_.clear();
    ask();
    emit queryChanged(db::Query(query()));
}

void Search::ask() {
    if (!isOpen_) {
        return;
    }
    thread_.postLatest(
        Answering, [this, asked = query(), findsByEar = findsByEar_,
                    opened = opened_](db::Engine& library, const std::stop_token& stop) {
            const SharedAnswer answer = answerOf(library, asked, findsByEar, opened, stop);
            return [this, answer, revision = library.searcher().revision()] {
                emit answered(answer);
                tellOf(revision);
            };
        });
    countFacets();
}

void Search::setCountsFacets(bool countsFacets) {
    countsFacets_ = countsFacets;
    countFacets();
}

void Search::countFacets() {
    if (!isOpen_ || !countsFacets_) {
        return;
    }
    db::Query asked = query();
    asked.findsByEar = asked.findsByEar || findsByEar_;
    asked.allowsPartial = true;
    thread_.postLatest(Counting, [this, asked](db::Engine& library, const std::stop_token& stop) {
        return [this, facets = library.searcher().facetsOf(asked, stop)] { emit counted(facets); };
    });
}

// Any job may refresh the index, even one that then fails or is cancelled. So changes are detected
// by comparing with the last revision signalled, not by the result of a single refresh.
bool Search::tellOf(std::int64_t revision) {
    const bool isNews = std::exchange(toldRevision_, revision) != revision;
    if (isNews) {
        emit libraryChanged();
    }
    return isNews;
}

} // namespace sonomorph::ui
