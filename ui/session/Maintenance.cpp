#include "ui/session/Maintenance.h"

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "core/models/listening/InstalledModel.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "ui/session/ConflictLines.h"
#include "ui/style/Wording.h"

#include <QSaveFile>

#include <sstream>

namespace sonomorph::ui {

QStringList namesOf(const std::vector<db::NameCount>& entries) {
    QStringList names;
    for (const db::NameCount& entry : entries) {
        names << toQString(entry.name);
    }
    return names;
}

Maintenance::Maintenance(LibraryFile& file) : thread_(file) {
    connect(&thread_, &JobThread::failed, this, &Maintenance::failed);
}

void Maintenance::refresh() {
    thread_.postLatest(0, [this](db::Engine& library) {
        std::error_code ignored;
        const std::filesystem::path demo = system::demoSoundFolder();
        const Overview overview{.status = library.read(db::statusOf),
                                .folders = library.read(db::listFolders),
                                .tags = library.read(db::listTags),
                                .collections = library.read(db::listCollections),
                                .savedSearches = library.read(db::listSavedSearches),
                                .hasListeningModel = listening::isModelInstalled(),
                                .demoFolder =
                                    std::filesystem::is_directory(demo, ignored) ? demo : ""};
        return [this, overview] {
            overview_ = overview;
            emit overviewChanged(overview_);
        };
    });
}

void Maintenance::sortOut(Paths paths, std::function<void(const Paths&, const Paths&)> done) {
    thread_.post([paths = std::move(paths), done = std::move(done)](db::Engine& /*library*/) {
        Paths folders;
        Paths files;
        for (const std::filesystem::path& path : paths) {
            std::error_code ignored;
            (std::filesystem::is_directory(path, ignored) ? folders : files).push_back(path);
        }
        return [done, folders, files] { done(folders, files); };
    });
}

void Maintenance::relocate(const std::filesystem::path& from, const std::filesystem::path& to) {
    doChore([this, from, to](db::Engine& library) {
        noteStep(tr("relocating"), orFail(library.relocateFolder(from, to)).step);
        const std::filesystem::path folder = system::absolutePath(to);
        thread_.deliver([this, folder] { emit relocated(folder); });
        return tr("The folder is now at %1.").arg(pathText(folder));
    });
}

void Maintenance::remove(const std::filesystem::path& folder) {
    doChore([this, folder](db::Engine& library) {
        const db::Applied applied = orFail(library.removeFolder(folder));
        noteStep(tr("removing a folder"), applied.step);
        return tr("Removed %1 from the library.").arg(soundCountText(applied.changed));
    });
}

void Maintenance::purge() {
    doChore([this](db::Engine& library) {
        const db::Applied applied = library.purgeMissing();
        noteStep(tr("forgetting the missing files"), applied.step);
        return tr("Forgot %1.").arg(soundCountText(applied.changed));
    });
}

void Maintenance::importCategoryList(const std::filesystem::path& file) {
    doChore([this, file](db::Engine& library) {
        const db::CategoryImport done = orFail(library.importCategories(file));
        noteStep(tr("import"), done.step);
        const QString outcome = tr("Categories imported: %1.").arg(countText(done.categories));
        return done.warning.empty()
                   ? outcome
                   : QString(outcome + ' ' + capitalised(toQString(done.warning)) + '.');
    });
}

void Maintenance::exportTo(const std::filesystem::path& file) {
    doChore([file](db::Engine& library) {
        std::ostringstream table;
        const auto [rows, losses] = library.read(db::exportAnnotations, table);
        QSaveFile output(pathText(file));
        if (!output.open(QIODevice::WriteOnly) ||
            output.write(QByteArray::fromStdString(table.str())) < 0 || !output.commit()) {
            throw std::runtime_error(
                tr("Cannot write %1: %2").arg(pathText(file), output.errorString()).toStdString());
        }
        if (!losses.empty()) {
            throw db::DamagedLibrary(library.file(), "is damaged, so only " + std::to_string(rows) +
                                                         " rows could be exported");
        }
        return tr("Rows exported: %1.").arg(countText(rows));
    });
}

void Maintenance::merge(const std::filesystem::path& other) {
    doChore([this, other](db::Engine& library) {
        db::Engine theirs(other, db::Engine::Use::Salvage);
        if (std::filesystem::equivalent(other, library.file())) {
            return tr("That is this library itself.");
        }
        db::Merged merged = library.merge(theirs);
        noteStep(tr("merge"), merged.applied.step);
        library.splitAnew(merged.applied, thread_.closing());
        QStringList lines = conflictLines(merged.conflicts, merged.conflicts.size());
        for (const std::string& folder : merged.removedFolders) {
            lines
                << tr("%1 was removed there, and is now removed here too.").arg(toQString(folder));
        }
        if (!merged.losses.empty()) {
            lines << capitalised(toQString(db::warningOf(merged.losses, other)));
        }
        if (!lines.isEmpty()) {
            thread_.deliver([this, lines] { emit mergeConflicted(lines); });
        }
        return tr("Steps merged: %1. Sounds added: %2.")
            .arg(countText(merged.steps), countText(merged.counts.added));
    });
}

void Maintenance::backUpTo(const std::filesystem::path& file) {
    doChore([file](db::Engine& library) {
        if (const std::optional<Failure> failure = library.saveBackupAs(file)) {
            throw std::runtime_error(failure->reason);
        }
        return tr("Saved the backup %1.").arg(pathText(file));
    });
}

void Maintenance::save(const std::string& name, const db::Query& query) {
    doChore([this, name, query](db::Engine& library) {
        noteStep(tr("saving a search"),
                 orFail(library.apply({db::SetSavedSearch{name, db::toText(query)}})).step);
        return tr("Saved the search “%1”.").arg(toQString(name));
    });
}

void Maintenance::forgetSearch(const std::string& name) {
    doChore([this, name](db::Engine& library) {
        noteStep(tr("deleting a search"), orFail(library.apply({db::SetSavedSearch{name}})).step);
        return tr("Deleted the search “%1”.").arg(toQString(name));
    });
}

void Maintenance::noteStep(const QString& title, std::optional<db::StepId> step) {
    if (step) {
        thread_.deliver([this, title, step] { emit stepTaken(title, {step}); });
    }
}

void Maintenance::doChore(std::function<QString(db::Engine&)> chore) {
    thread_.post([this, chore = std::move(chore)](db::Engine& library) {
        const QString outcome = chore(library);
        return [this, outcome] {
            refresh();
            emit reported(outcome);
        };
    });
}

} // namespace sonomorph::ui
