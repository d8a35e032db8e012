#include "ui/session/LibraryThread.h"

#include "core/base/system/Files.h"
#include "db/engine/recovery/Backups.h"
#include "db/store/sql/Database.h"

namespace sonomorph::ui {
namespace {

void prepareLibrary(const std::filesystem::path& file) {
    const std::optional<system::FileStamp> stamp = system::stampOf(file);
    if (stamp && !db::canBeWritten(file)) {
        return;
    }
    // With backups beside it, an absent or empty file is no new library, but one that was lost.
    const bool isNew = db::listBackups(file).empty();
    if (!stamp && !isNew) {
        throw db::DamagedLibrary(file, "is gone, but its backups are there",
                                 "delete those to start afresh, or");
    }
    const db::Library library(file, isNew ? db::Library::Use::Create : db::Library::Use::Write);
}

} // namespace

void LibraryThread::prepareThen(Job job) {
    jobs_.post([this, next = connected(std::move(job))](const std::stop_token& stop) {
        try {
            prepareLibrary(file_.path());
        } catch (const db::DamagedLibrary&) {
            emit file_.damageMet();
            throw;
        }
        return next(stop);
    });
}

void LibraryThread::backUp(db::Library& library) {
    if (const std::optional<Failure> failure = db::backUpUserData(library)) {
        emit file_.backupFailed(QString::fromStdString(failure->reason));
    }
}

JobThread::Job LibraryThread::connected(Job job) {
    return connected(
        StoppableJob([job = std::move(job)](db::Library& library, const std::stop_token& /*stop*/) {
            return job(library);
        }));
}

JobThread::Job LibraryThread::connected(StoppableJob job) {
    return [this, job = std::move(job)](const std::stop_token& stop) {
        try {
            if (!library_) {
                library_ = db::Library(
                    file_.path(), db::canBeWritten(file_.path()) ? use_ : db::Library::Use::Read);
                library_->setProgram("window");
            } else if (library_->isStale()) {
                library_->reopen();
            }
            library_->requireInPlace();
            return job(*library_, stop);
        } catch (const db::DamagedLibrary&) {
            emit file_.damageMet();
            throw;
        }
    };
}

} // namespace sonomorph::ui
