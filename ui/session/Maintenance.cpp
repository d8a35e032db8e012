#include "ui/session/Maintenance.h"

#include "core/listening/InstalledModel.h"
#include "core/system/Files.h"
#include "db/exchange/AnnotationExport.h"
#include "db/library/Categories.h"
#include "db/library/Sounds.h"
#include "db/scan/Resplit.h"
#include "db/search/Searcher.h"
#include "ui/style/Wording.h"

#include <QSaveFile>

#include <sstream>

namespace sonomorph::ui {
namespace {

/// Where Debian's sonic-pi-samples puts its CC0 sounds.

bool isFolder(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
}

} // namespace

QStringList namesOf(const std::vector<db::NameCount>& entries) {
    QStringList names;
    for (const db::NameCount& entry : entries) {
        names << toQString(entry.name);
    }
    return names;
}

Maintenance::Maintenance(LibraryFile& file) : thread_(file, db::Library::Use::Write) {
    connect(&thread_.jobs(), &JobThread::failed, this, &Maintenance::failed);
}

void Maintenance::refresh() {
    thread_.postLatest(0, [this](db::Library& library) {
        const Overview overview{
            .status = db::statusOf(library),
            .folders = db::listFolders(library),
            .tags = db::listTags(library),
            .collections = db::listCollections(library),
            .savedSearches = db::listSavedSearches(library),
            .hasListeningModel = listening::isModelInstalled(),
            .demoFolder = isFolder(system::demoSoundFolder()) ? system::demoSoundFolder() : ""};
        return [this, overview] {
            overview_ = overview;
            emit overviewChanged(overview_);
        };
    });
}

void Maintenance::fetchSubfolders(const std::filesystem::path& parent,
                                  std::function<void(const std::vector<db::FolderCount>&)> done) {
    thread_.post([parent, done = std::move(done)](db::Library& library) {
        return [done, folders = db::listSubfolders(library, parent)] { done(folders); };
    });
}

void Maintenance::fetchFields(std::function<void(const std::vector<std::string>&)> done) {
    thread_.post([done = std::move(done)](db::Library& library) {
        return [done, fields = db::listFields(library)] { done(fields); };
    });
}

void Maintenance::fetchProblems(std::function<void(const Problems&)> done) {
    thread_.post([done = std::move(done)](db::Library& library) {
        return
            [done, problems = Problems{db::listFailedFiles(library), db::listDamagedFiles(library),
                                       db::listMissingFiles(library)}] { done(problems); };
    });
}

void Maintenance::sortOut(Paths paths, std::function<void(const Paths&, const Paths&)> done) {
    thread_.post([paths = std::move(paths), done = std::move(done)](db::Library& /*library*/) {
        Paths folders;
        Paths files;
        for (const std::filesystem::path& path : paths) {
            (isFolder(path) ? folders : files).push_back(path);
        }
        return [done, folders, files] { done(folders, files); };
    });
}

void Maintenance::relocate(const std::filesystem::path& from, const std::filesystem::path& to) {
    doChore([this, from, to](db::Library& library) {
        const db::Folder folder = valueOf(db::relocateFolder(library, from, to));
        thread_.jobs().deliver([this, folder] { emit relocated(folder.path); });
        return tr("The folder is now at %1.").arg(pathText(folder.path));
    });
}

void Maintenance::remove(const std::filesystem::path& folder) {
    doChore([folder](db::Library& library) {
        return tr("Removed %1 from the library.")
            .arg(soundCountText(valueOf(db::removeFolder(library, folder))));
    });
}

void Maintenance::purge() {
    doChore([](db::Library& library) {
        return tr("Forgot %1.").arg(soundCountText(db::purgeMissing(library)));
    });
}

void Maintenance::resplit(const std::vector<db::SoundId>& sounds) {
    doChore([this, sounds](db::Library& library) {
        return db::resplit(library, sounds, thread_.jobs().closing()) == 0
                   ? tr("Split as you said.")
                   : tr("The file is out of reach or has changed; the next scan that reads it "
                        "splits it as you said.");
    });
}

void Maintenance::importCategoryList(const std::filesystem::path& file) {
    doChore([file](db::Library& library) {
        const db::CategoryImport done = valueOf(db::importCategories(library, file));
        const QString outcome = tr("Categories imported: %1.").arg(countText(done.categories));
        return done.warning.empty()
                   ? outcome
                   : QString(outcome + ' ' + capitalised(toQString(done.warning)) + '.');
    });
}

void Maintenance::exportTo(const std::filesystem::path& file) {
    doChore([file](db::Library& library) {
        std::ostringstream table;
        const auto [rows, losses] = db::exportAnnotations(library, table);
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

void Maintenance::save(const std::string& name, const db::Query& query) {
    doChore([name, query](db::Library& library) {
        db::saveSearch(library, name, query);
        return tr("Saved the search “%1”.").arg(toQString(name));
    });
}

void Maintenance::forgetSearch(const std::string& name) {
    doChore([name](db::Library& library) {
        db::deleteSavedSearch(library, name);
        return tr("Deleted the search “%1”.").arg(toQString(name));
    });
}

void Maintenance::doChore(std::function<QString(db::Library&)> chore) {
    thread_.post([this, chore = std::move(chore)](db::Library& library) {
        const QString outcome = chore(library);
        thread_.backUp(library);
        db::updateSearchIndexFile(library, thread_.jobs().closing());
        return [this, outcome] {
            refresh();
            emit reported(outcome);
        };
    });
}

} // namespace sonomorph::ui
