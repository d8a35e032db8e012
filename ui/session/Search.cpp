#include "ui/session/Search.h"

#include "db/search/Searcher.h"

namespace sonomorph::ui {
namespace {

enum SearchPurpose { Answering, Refreshing, Mapping };

constexpr std::size_t firstRowCount = 64;

SharedAnswer answerOf(db::Library& library, db::Searcher& searcher, const db::Query& query) {
    const auto answer = std::make_shared<Answer>();
    answer->query = query;
    Result<db::Results> results = searcher.search(query);
    if (!results) {
        answer->failure = QString::fromStdString(results.failure().reason);
        return answer;
    }
    answer->results = std::move(*results);
    const std::span<const db::Hit> hits = answer->results.hits;
    answer->firstRows = db::fetchRows(library, hits.first(std::min(hits.size(), firstRowCount)));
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
    for (const db::Hit& hit : sounds) {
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
    connect(&thread_.jobs(), &JobThread::failed, this, [this](const QString& reason) {
        if (isOpen_) {
            emit failed(reason);
        } else {
            emit openFailed(reason);
        }
    });
    lookout_.setInterval(std::chrono::milliseconds(500));
    connect(&lookout_, &QTimer::timeout, this, &Search::refresh);
}

Search::~Search() {
    thread_.post([this](db::Library& /*library*/) {
        searcher_.reset();
        return nullptr;
    });
}

void Search::open() {
    thread_.post([this](db::Library& library) {
        searcher_ = std::make_unique<db::Searcher>(library);
        searcher_->refresh();
        return [this] {
            isOpen_ = true;
            lookout_.start();
            ask();
            emit opened();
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
    thread_.postLatest(Refreshing, [this](db::Library& /*library*/) -> JobThread::Reply {
        if (!searcher_->refresh()) {
            return nullptr;
        }
        return [this] {
            ask();
            emit libraryChanged();
        };
    });
}

void Search::fetchMapInput(std::vector<db::Hit> hits, morphology::Profile profile,
                           std::function<void(const SharedMapInput&)> done) {
    thread_.postLatest(Mapping, [this, profile, hits = std::move(hits),
                                 done = std::move(done)](db::Library& /*library*/) {
        return [done, input = std::make_shared<MapInput>(
                          MapInput{searcher_->signaturesOf(hits), profile,
                                   searcher_->classesOf(hits, profile)})] { done(input); };
    });
}

void Search::announce() {
    ask();
    emit queryChanged(db::Query(query()));
}

void Search::ask() {
    if (!isOpen_) {
        return;
    }
    thread_.postLatest(Answering, [this, asked = query()](db::Library& library) {
        const bool hasChanged = searcher_->refresh();
        return [this, hasChanged, answer = answerOf(library, *searcher_, asked)] {
            emit answered(answer);
            if (hasChanged) {
                emit libraryChanged();
            }
        };
    });
}

} // namespace sonomorph::ui
