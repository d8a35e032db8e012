#pragma once

#include "db/search/query/Results.h"
#include "db/search/rank/Facets.h"
#include "ui/session/LibraryThread.h"
#include "ui/session/QueryHistory.h"

#include <QTimer>

#include <set>

namespace sonomorph::ui {

/// What a query found.
struct Answer {
    db::Query query;
    db::Results results;
    std::vector<std::optional<db::SoundRow>>
        firstRows;   ///< prefetched, so that the list is never blank at first
    QString failure; ///< why the search failed; empty on success
};
using SharedAnswer = std::shared_ptr<const Answer>;

/// The ascending indices in `list` of the files or single events in `sounds`.
std::vector<int> placesOf(std::span<const db::Hit> sounds, std::span<const db::Hit> list);

/// The data that the map needs for each hit.
struct MapInput {
    std::vector<similarity::Signature> signatures;
    morphology::Profile profile{};
    std::vector<std::optional<morphology::ClassIndex>> classes;
};
using SharedMapInput = std::shared_ptr<const MapInput>;

/// Holds the current query, and reruns it whenever it or the library changes. A new search cancels
/// the previous one.
class Search : public QObject {
    Q_OBJECT

public:
    explicit Search(LibraryFile& file);

    /// Opens the library; `opened` or `openFailed` follows.
    void open();
    bool isOpen() const { return isOpen_; }

    const db::Query& query() const { return history_.current(); }
    const QueryHistory& history() const { return history_; }
    /// Starts a new history.
    void beginWith(const db::Query& query);
    void setQuery(const db::Query& query);
    /// Applies `change` to a copy of the query, and sets the result.
    void edit(const std::function<void(db::Query&)>& change);
    /// Searches by these examples. Unless `keepsEarlier`, it starts afresh: see `narrowed`.
    void findLike(const std::vector<db::Example>& examples, bool keepsEarlier = false);
    void findUnlike(const std::vector<db::Example>& examples);

    /// Starts afresh with the whole of a collection.
    void showCollection(const std::string& name);
    /// A fresh start drops the filters. This is the query with them restored; otherwise none.
    std::optional<db::Query> narrowed() const;

    /// Sets whether answers list a sound's events.
    void setOpened(db::SoundId sound, bool isOpened);

    /// Toggles a folder's exclusion from the query.
    void toggleLeftOut(const std::filesystem::path& folder);

    /// Whether the listening model's matches for the text are appended after the text matches.
    bool findsByEar() const { return findsByEar_; }
    void setFindsByEar(bool findsByEar);

    /// Reruns the query, for example after the listening model is installed or removed.
    void ask();

    void goBack();
    void goForward();

    /// Checks for library changes now, without waiting for the next poll.
    void refresh();

    /// Only the latest call is sure to be answered.
    void fetchMapInput(std::vector<db::Hit> hits, morphology::Profile profile,
                       std::function<void(const SharedMapInput&)> done);

    /// While enabled, `counted` is emitted after each answer.
    void setCountsFacets(bool countsFacets);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void opened(bool isWritable);
    void openFailed(const QString& reason);
    void queryChanged(const sonomorph::db::Query& query);
    void answered(const sonomorph::ui::SharedAnswer& answer);
    void counted(const sonomorph::db::Facets& facets);
    /// Emitted after any write to the library: by a scan, an edit or another program.
    void libraryChanged();
    void failed(const QString& reason);

private:
    void startAfresh(const db::Query& query);
    void announce();
    void countFacets();
    bool tellOf(std::int64_t revision);

    QueryHistory history_;
    db::Query fresh_;              ///< the conditions of the last fresh start
    db::Query setAside_;           ///< and those before it
    std::set<db::SoundId> opened_; ///< until the query changes
    bool isOpen_ = false;
    bool findsByEar_ = true;
    bool countsFacets_ = false;
    std::int64_t toldRevision_ = 0;
    QTimer lookout_;
    LibraryThread thread_;
};

} // namespace sonomorph::ui
