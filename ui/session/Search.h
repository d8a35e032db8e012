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
        firstRows;   ///< so that a list never shows empty at first
    QString failure; ///< why there are no results; mostly empty
};
using SharedAnswer = std::shared_ptr<const Answer>;

/// The places in `list`, rising, at which any of the files or lone events stand.
std::vector<int> placesOf(std::span<const db::Hit> sounds, std::span<const db::Hit> list);

/// What the map needs of each of some hits.
struct MapInput {
    std::vector<similarity::Signature> signatures;
    morphology::Profile profile{};
    std::vector<std::optional<morphology::ClassIndex>> classes;
};
using SharedMapInput = std::shared_ptr<const MapInput>;

/// Holds the current query, and answers it anew whenever it or the library changes. A newer
/// search cancels the one before.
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
    /// Sets a changed copy of the query.
    void edit(const std::function<void(db::Query&)>& change);
    /// Makes the results resemble these sounds. It starts afresh, unless `keepsEarlier`.
    void findLike(const std::vector<db::Example>& examples, bool keepsEarlier = false);
    void findUnlike(const std::vector<db::Example>& examples);

    /// Starts afresh with all of a collection.
    void showCollection(const std::string& name);
    /// After a fresh start, the query with the conditions that it set aside; else none.
    std::optional<db::Query> narrowed() const;

    /// Has the answers hold the events of a sound, or no longer.
    void setOpened(db::SoundId sound, bool isOpened);

    /// Leaves a folder out, or lets it in again.
    void toggleLeftOut(const std::filesystem::path& folder);

    /// Whether, with the listening model, what only sounds like the text follows what has it.
    bool findsByEar() const { return findsByEar_; }
    void setFindsByEar(bool findsByEar);

    /// Answers the same query again, as after the listening model has come or gone.
    void ask();

    void goBack();
    void goForward();

    /// Looks for changes to the library now, rather than at the next regular look.
    void refresh();

    /// Only the latest call is sure to be answered.
    void fetchMapInput(std::vector<db::Hit> hits, morphology::Profile profile,
                       std::function<void(const SharedMapInput&)> done);

    /// While they are wanted, `counted` follows each answer.
    void setCountsFacets(bool countsFacets);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void opened(bool isWritable);
    void openFailed(const QString& reason);
    void queryChanged(const sonomorph::db::Query& query);
    void answered(const sonomorph::ui::SharedAnswer& answer);
    void counted(const sonomorph::db::Facets& facets);
    /// Anyone has written to the library: a scan, an edit, or another program.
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
