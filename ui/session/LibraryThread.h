#pragma once

#include "db/store/file/Library.h"
#include "ui/work/JobThread.h"
#include "ui/work/ValueOf.h"

#include <optional>

namespace sonomorph::ui {

/// The library that a session's threads share.
class LibraryFile : public QObject {
    Q_OBJECT

public:
    explicit LibraryFile(std::filesystem::path path) : path_(std::move(path)) {}

    const std::filesystem::path& path() const { return path_; }

signals:
    /// From any thread, before the job that met the damage fails.
    void damageMet();
    void backupFailed(const QString& reason);

private:
    std::filesystem::path path_;
};

/// A job thread with a connection of its own to the library, opened by the first job. One that is
/// to write falls back on reading where it may not, so that only its writes fail.
class LibraryThread {
public:
    using Job = std::function<JobThread::Reply(db::Library&)>;
    using StoppableJob = std::function<JobThread::Reply(db::Library&, const std::stop_token&)>;

    LibraryThread(LibraryFile& file, db::Library::Use use) : file_(file), use_(use) {}

    /// Makes or upgrades the library where that is possible, before any other job.
    void prepareThen(Job job);

    void post(Job job) { jobs_.post(connected(std::move(job))); }
    void postDispensable(Job job) { jobs_.postDispensable(connected(std::move(job))); }
    template <class AnyJob>
    void postLatest(int purpose, AnyJob job) {
        jobs_.postLatest(purpose, connected(std::move(job)));
    }

    /// For the end of a job that has written. A failure is reported, but is not the job's.
    void backUp(db::Library& library);

    JobThread& jobs() { return jobs_; }
    bool isIdle() const { return jobs_.isIdle(); }

private:
    JobThread::Job connected(Job job);
    JobThread::Job connected(StoppableJob job);

    LibraryFile& file_;
    db::Library::Use use_;
    std::optional<db::Library> library_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
