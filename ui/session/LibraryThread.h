#pragma once

#include "db/engine/Engine.h"
#include "ui/work/JobThread.h"
#include "ui/work/ValueOf.h"

namespace sonomorph::ui {

/// The engine that a session's threads share.
class LibraryFile : public QObject {
    Q_OBJECT

public:
    explicit LibraryFile(const std::filesystem::path& path);

    const std::filesystem::path& path() const { return engine.file(); }

    db::Engine engine;

signals:
    /// Emitted from any thread when a job finds the library damaged, before that job fails.
    void damageMet();
    void backupFailed(const QString& reason);
};

/// A job thread whose jobs are given the engine.
class LibraryThread {
public:
    using Job = std::function<JobThread::Reply(db::Engine&)>;
    using StoppableJob = std::function<JobThread::Reply(db::Engine&, const std::stop_token&)>;

    explicit LibraryThread(LibraryFile& file) : file_(file) {}

    void post(Job job) { jobs_.post(connected(std::move(job))); }
    void postDispensable(Job job) { jobs_.postDispensable(connected(std::move(job))); }
    template <class AnyJob>
    void postLatest(int purpose, AnyJob job) {
        jobs_.postLatest(purpose, connected(std::move(job)));
    }

    JobThread& jobs() { return jobs_; }
    bool isIdle() const { return jobs_.isIdle(); }

private:
    JobThread::Job connected(Job job);
    JobThread::Job connected(StoppableJob job);

    LibraryFile& file_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
