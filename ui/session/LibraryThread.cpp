#include "ui/session/LibraryThread.h"

namespace sonomorph::ui {

LibraryFile::LibraryFile(const std::filesystem::path& path)
    : engine(path, {.program = "window",
                    .backsUpMeanwhile = true,
                    .onWarning = [this](const std::string& reason) {
                        emit backupFailed(QString::fromStdString(reason));
                    }}) {}

JobThread::Job LibraryThread::connected(Job job) {
    return connected(
        StoppableJob([job = std::move(job)](db::Engine& library, const std::stop_token& /*stop*/) {
            return job(library);
        }));
}

JobThread::Job LibraryThread::connected(StoppableJob job) {
    return [this, job = std::move(job)](const std::stop_token& stop) {
        try {
            return job(file_.engine, stop);
        } catch (const db::DamagedLibrary&) {
            emit file_.damageMet();
            throw;
        }
    };
}

} // namespace sonomorph::ui
