#include "ui/session/Scans.h"

#include "db/scan/Unfinished.h"
#include "db/scan/Watcher.h"
#include "db/store/sounds/Folders.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {

Scans::Scans(LibraryFile& file) : thread_(file) {
    retry_.setSingleShot(true);
    retry_.setInterval(db::unfinishedFilesWait / 2);
    connect(&retry_, &QTimer::timeout, this, [this] { catchUp({}); });
    connect(&watching_, &JobThread::failed, this, &Scans::failed);
    connect(&thread_, &JobThread::failed, this, [this](const QString& reason) {
        finish({});
        emit failed(reason);
    });
}

Scans::~Scans() {
    cancel();
    watching_.post([this](const std::stop_token& /*stop*/) {
        watcher_.reset();
        return nullptr;
    });
}

void Scans::start(const Paths& folders) {
    enqueue({.folders = folders});
}

void Scans::catchUp(const Paths& folders) {
    enqueue({.folders = folders, .isQuiet = true});
}

void Scans::retryFailed() {
    enqueue({.retryFailed = true});
}

void Scans::embed() {
    owesEmbedding_ = true;
    runNext();
}

void Scans::cancel() {
    owesEmbedding_ = false;
    waiting_.clear();
    control_.cancelled = true;
    control_.paused = false;
}

void Scans::setFolders(const Paths& folders) {
    folders_ = folders;
    setWatching(isWatching_);
}

void Scans::setWatching(bool watching) {
    isWatching_ = watching;
    watch(watching ? folders_ : Paths());
}

void Scans::watch(const Paths& folders) {
    if (folders == watched_) {
        return;
    }
    watched_ = folders;
    watching_.postLatest(0, [this, folders](const std::stop_token& /*stop*/) {
        watcher_.reset();
        if (!folders.empty()) {
            const auto onChange = [this](const Paths& changed) {
                watching_.deliver([this, changed] { catchUp(changed); });
            };
            const auto onLimit = [this] {
                emit failed(tr(
                    "The system allows no more folder watches, so changes in some folders show "
                    "only "
                    "after ten minutes, or F5. Raise fs.inotify.max_user_watches to watch all."));
            };
            watcher_ = std::make_unique<db::Watcher>(folders, onChange, db::WatchTimes(), onLimit);
        }
        return nullptr;
    });
}

void Scans::enqueue(const Request& request) {
    if (std::ranges::find(waiting_, request) == waiting_.end()) {
        waiting_.push_back(request);
    }
    owesEmbedding_ = true;
    // A scan interrupts the embedding pass, unless the pass is paused and the scan is automatic.
    if (isEmbedding_ && !(request.isQuiet && control_.paused)) {
        control_.cancelled = true;
    }
    runNext();
}

void Scans::runNext() {
    if (isRunning_ || (waiting_.empty() && !owesEmbedding_)) {
        return;
    }
    isRunning_ = true;
    control_.cancelled = false;
    control_.paused = false;
    if (waiting_.empty()) {
        runEmbedding();
        return;
    }
    thread_.post([this, request = waiting_.front()](db::Engine& library) -> JobThread::Reply {
        db::ScanOptions options;
        options.folders = request.folders;
        options.retryFailed = request.retryFailed;
        options.embeds = false;
        options.control = &control_;
        options.onProgress = [this, &request](const db::ScanProgress& progress) {
            if (!request.isQuiet ||
                (progress.phase == db::ScanPhase::Analysing && progress.total > 0)) {
                thread_.deliver([this, progress] { emit progressed(progress); });
            }
        };
        if (request.isQuiet && !request.folders.empty()) {
            // A late change notification must not add back a folder that the user has removed.
            const std::vector<db::Folder> known = library.read(db::listFolders);
            std::erase_if(options.folders, [&known](const std::filesystem::path& folder) {
                return std::ranges::find(known, folder, &db::Folder::path) == known.end();
            });
            if (options.folders.empty()) {
                return [this] { finish({}); };
            }
        }
        const db::ScanSummary summary = orFail(library.scan(options));
        return [this, outcome = describe(summary, request.isQuiet),
                waits = summary.counts.waiting > 0] {
            if (waits) {
                retry_.start();
            }
            finish(outcome);
        };
    });
    const bool isQuiet = waiting_.front().isQuiet;
    waiting_.pop_front();
    if (!isQuiet) {
        emit progressed({});
    }
}

void Scans::runEmbedding() {
    isEmbedding_ = true;
    owesEmbedding_ = false;
    thread_.post([this](db::Engine& library) -> JobThread::Reply {
        db::ScanOptions options{.control = &control_};
        options.onProgress = [this](const db::ScanProgress& progress) {
            thread_.deliver([this, progress] { emit progressed(progress); });
        };
        options.onProblem = [this](const db::FileProblem& problem) {
            thread_.deliver([this, problem] {
                emit failed(pathText(problem.path.filename()) + ": " + toQString(problem.reason));
            });
        };
        library.embed(options);
        return [this] { finish({}); };
    });
}

void Scans::finish(const QString& outcome) {
    isEmbedding_ = false;
    isRunning_ = false;
    emit finished(outcome);
    runNext();
}

QString Scans::describe(const db::ScanSummary& summary, bool isQuiet) {
    const db::ScanCounts& counts = summary.counts;
    if (isQuiet && !summary.cancelled &&
        counts.added + counts.updated + counts.moved + summary.setAside == 0) {
        return {};
    }
    QStringList parts;
    for (const auto& [count, wording] :
         {std::pair{counts.added, tr("%1 added")}, std::pair{counts.updated, tr("%1 updated")},
          std::pair{counts.moved, tr("%1 moved")}, std::pair{counts.missing, tr("%1 missing")},
          std::pair{counts.failed, tr("%1 unreadable")},
          std::pair{counts.offline, tr("%1 offline")},
          std::pair{counts.waiting, tr("%1 still being written")},
          std::pair{summary.setAside, tr("tags and the like set aside: %1")},
          std::pair{summary.archives.size(), tr("archives to unpack: %1")},
          std::pair{summary.unreadFolders, tr("folders that cannot be listed: %1")}}) {
        if (count > 0) {
            parts << wording.arg(countText(count));
        }
    }
    const QString changes = parts.isEmpty() ? tr("nothing new") : parts.join(", ");
    return (summary.cancelled ? tr("Scan cancelled: %1.") : tr("Scan finished: %1.")).arg(changes);
}

} // namespace sonomorph::ui
