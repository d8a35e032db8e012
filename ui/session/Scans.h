#pragma once

#include "db/scan/Scan.h"
#include "ui/session/LibraryThread.h"

#include <QTimer>

namespace sonomorph::db {
class Watcher;
}

namespace sonomorph::ui {

/// Runs queued scans one at a time, on request and when watched folders change. When the queue is
/// empty, it computes the missing embeddings with the listening model.
class Scans : public QObject {
    Q_OBJECT

public:
    using Paths = std::vector<std::filesystem::path>;

    explicit Scans(LibraryFile& file);
    ~Scans() override;

    /// Adds and scans folders; with none, scans all that are known.
    void start(const Paths& folders);
    /// Like `start`, for an automatic scan. Progress is shown only if it finds files to analyse.
    void catchUp(const Paths& folders);
    void retryFailed();
    /// Computes the missing embeddings once no scan is queued.
    void embed();

    void setPaused(bool paused) { control_.paused = paused; }
    /// Ends the running scan and drops those that wait.
    void cancel();

    /// Sets the library's folders, which are watched if watching is on.
    void setFolders(const Paths& folders);
    bool isWatching() const { return isWatching_; }
    void setWatching(bool watching);

    bool isIdle() const { return !isRunning_; }

signals:
    void progressed(const sonomorph::db::ScanProgress& progress);
    /// `outcome` is empty if there is nothing to tell.
    void finished(const QString& outcome);
    void failed(const QString& reason);

private:
    struct Request {
        Paths folders;
        bool retryFailed = false;
        bool isQuiet = false;

        bool operator==(const Request&) const = default;
    };

    void watch(const Paths& folders);
    void enqueue(const Request& request);
    void runNext();
    void runEmbedding();
    void finish(const QString& outcome);
    static QString describe(const db::ScanSummary& summary, bool isQuiet);

    std::deque<Request> waiting_;
    bool isRunning_ = false;
    bool isEmbedding_ = false;
    bool owesEmbedding_ = false;
    db::ScanControl control_;
    bool isWatching_ = true;
    Paths folders_;
    Paths watched_;
    std::unique_ptr<db::Watcher> watcher_; ///< made and destroyed on `watching_`: that may block
    QTimer retry_;                         ///< for files that were still being written
    JobThread watching_;
    LibraryThread thread_;
};

} // namespace sonomorph::ui
