#pragma once

#include "db/engine/Engine.h"
#include "ui/work/JobThread.h"

namespace sonomorph::ui {

/// The engine that a session's threads share.
class LibraryFile : public QObject {
    Q_OBJECT

public:
    explicit LibraryFile(const std::filesystem::path& path)
        : engine(path, {.program = "window",
                        .backsUpMeanwhile = true,
                        .onWarning = [this](const std::string& reason) {
                            emit backupFailed(QString::fromStdString(reason));
                        }}) {}

    const std::filesystem::path& path() const { return engine.file(); }

    db::Engine engine;

signals:
    /// Emitted from any thread when a job finds the library damaged, before that job fails.
    void damageMet();
    void backupFailed(const QString& reason);
};

/// A job thread whose jobs are given the engine, and the stop token if they take one.
class LibraryThread : public JobThread {
public:
    explicit LibraryThread(LibraryFile& file) : file_(file) {}

    void post(auto job) { JobThread::post(withEngine(std::move(job))); }
    void postDispensable(auto job) { JobThread::postDispensable(withEngine(std::move(job))); }
    void postLatest(int purpose, auto job) {
        JobThread::postLatest(purpose, withEngine(std::move(job)));
    }

private:
    Job withEngine(auto job) {
        return [&file = file_, job = std::move(job)](const std::stop_token& stop) -> Reply {
            try {
                if constexpr (std::invocable<decltype(job), db::Engine&>) {
                    return job(file.engine);
                } else {
                    return job(file.engine, stop);
                }
            } catch (const db::DamagedLibrary&) {
                emit file.damageMet();
                throw;
            }
        };
    }

    LibraryFile& file_;
};

} // namespace sonomorph::ui
