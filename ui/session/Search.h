#pragma once

#include "db/search/Results.h"
#include "ui/session/LibraryThread.h"
#include "ui/session/QueryHistory.h"

#include <QTimer>

namespace sonomorph {

class Searcher;

/// What a query found.
struct Answer {
    Query query;
    Results results;
    std::vector<std::optional<SoundRow>> firstRows; ///< so that a list never shows empty at first
    QString failure;                                ///< why there are no results; mostly empty
};
using SharedAnswer = std::shared_ptr<const Answer>;

/// The places in `list`, rising, at which any of the sounds stand.
std::vector<int> placesOf(std::span<const Hit> sounds, std::span<const Hit> list);

/// What the map needs of each of some hits.
struct Traits {
    std::vector<Signature> signatures;
    Profile profile{};
    std::vector<std::optional<ClassIndex>> classes;
};
using SharedTraits = std::shared_ptr<const Traits>;

/// Holds the current query, and answers it anew whenever it or the library changes.
class Search : public QObject {
    Q_OBJECT

public:
    explicit Search(const std::filesystem::path& libraryFile);
    ~Search() override;

    /// Opens the library; `opened` or `refused` follows.
    void open();

    const Query& query() const { return history_.current(); }
    const QueryHistory& history() const { return history_; }
    /// Starts a new history.
    void beginWith(const Query& query);
    void setQuery(const Query& query);
    /// Sets a changed copy of the query.
    void edit(const std::function<void(Query&)>& change);
    void goBack();
    void goForward();

    /// Looks for changes to the library now, rather than at the next regular look.
    void refresh();

    /// Only the latest call is sure to be answered.
    void fetchTraits(std::vector<Hit> hits, Profile profile,
                     std::function<void(const SharedTraits&)> done);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void opened();
    void refused(const QString& reason);
    void queryChanged(const sonomorph::Query& query);
    void answered(const sonomorph::SharedAnswer& answer);
    /// Anyone has written to the library: a scan, an edit, or another program.
    void libraryChanged();
    void failed(const QString& reason);

private:
    void announce();
    void ask();

    QueryHistory history_;
    bool isOpen_ = false;
    QTimer lookout_;
    std::unique_ptr<Searcher> searcher_; ///< used on the thread alone
    LibraryThread thread_;
};

} // namespace sonomorph
