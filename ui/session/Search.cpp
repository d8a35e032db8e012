#include "ui/session/Search.h"

#include "db/search/Searcher.h"

namespace sonomorph {
namespace {

enum SearchPurpose { Answering, Refreshing, Mapping };

constexpr std::size_t firstRowCount = 64;

SharedAnswer answerOf(Library& library, Searcher& searcher, const Query& query) {
    const auto answer = std::make_shared<Answer>();
    answer->query = query;
    Result<Results> results = searcher.search(query);
    if (!results) {
        answer->failure = QString::fromStdString(results.failure().reason);
        return answer;
    }
    answer->results = std::move(*results);
    const std::span<const Hit> hits = answer->results.hits;
    answer->firstRows = fetchRows(library, hits.first(std::min(hits.size(), firstRowCount)));
    return answer;
}

} // namespace

std::vector<int> placesOf(std::span<const Hit> sounds, std::span<const Hit> list) {
    std::vector<int> places;
    if (sounds.empty()) {
        return places;
    }
    const SoundId highest = std::ranges::max(sounds, {}, &Hit::sound).sound;
    std::vector<bool> isWanted(static_cast<std::size_t>(highest) + 1);
    for (const Hit& hit : sounds) {
        isWanted[static_cast<std::size_t>(hit.sound)] = true;
    }
    for (std::size_t at = 0; at < list.size(); ++at) {
        if (list[at].sound <= highest && isWanted[static_cast<std::size_t>(list[at].sound)]) {
            places.push_back(static_cast<int>(at));
        }
    }
    return places;
}

Search::Search(const std::filesystem::path& libraryFile) : thread_(libraryFile) {
    connect(&thread_.worker(), &Worker::failed, this, [this](const QString& reason) {
        if (isOpen_) {
            emit failed(reason);
        } else {
            emit refused(reason);
        }
    });
    lookout_.setInterval(std::chrono::milliseconds(500));
    connect(&lookout_, &QTimer::timeout, this, &Search::refresh);
}

Search::~Search() {
    thread_.post([this](Library& /*library*/) {
        searcher_.reset();
        return nullptr;
    });
}

void Search::open() {
    thread_.post([this](Library& library) {
        searcher_ = std::make_unique<Searcher>(library);
        searcher_->refresh();
        return [this] {
            isOpen_ = true;
            lookout_.start();
            ask();
            emit opened();
        };
    });
}

void Search::beginWith(const Query& query) {
    history_ = QueryHistory(query);
    announce();
}

void Search::setQuery(const Query& query) {
    if (query != history_.current()) {
        history_.visit(query);
        announce();
    }
}

void Search::edit(const std::function<void(Query&)>& change) {
    Query next = query();
    change(next);
    setQuery(next);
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
    thread_.postLatest(Refreshing, [this](Library& /*library*/) -> Worker::Reply {
        if (!searcher_->refresh()) {
            return nullptr;
        }
        return [this] {
            ask();
            emit libraryChanged();
        };
    });
}

void Search::fetchTraits(std::vector<Hit> hits, Profile profile,
                         std::function<void(const SharedTraits&)> done) {
    thread_.postLatest(Mapping, [this, profile, hits = std::move(hits),
                                 done = std::move(done)](Library& /*library*/) {
        return
            [done, traits = std::make_shared<Traits>(Traits{searcher_->signaturesOf(hits), profile,
                                                            searcher_->classesOf(hits, profile)})] {
                done(traits);
            };
    });
}

void Search::announce() {
    ask();
    emit queryChanged(Query(query()));
}

void Search::ask() {
    if (!isOpen_) {
        return;
    }
    thread_.postLatest(Answering, [this, asked = query()](Library& library) {
        const bool hasChanged = searcher_->refresh();
        return [this, hasChanged, answer = answerOf(library, *searcher_, asked)] {
            emit answered(answer);
            if (hasChanged) {
                emit libraryChanged();
            }
        };
    });
}

} // namespace sonomorph
