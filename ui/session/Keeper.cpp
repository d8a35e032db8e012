#include "ui/session/Keeper.h"

#include "db/exchange/AnnotationTable.h"
#include "db/library/Categories.h"
#include "ui/style/Wording.h"

#include <QSaveFile>

#include <sstream>

namespace sonomorph {
namespace {

/// Where Debian's sonic-pi-samples puts its CC0 sounds.
constexpr const char* demoPath = "/usr/share/sonic-pi/samples";

bool isFolder(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
}

} // namespace

QStringList namesOf(const std::vector<NameCount>& entries) {
    QStringList names;
    for (const NameCount& entry : entries) {
        names << toQString(entry.name);
    }
    return names;
}

Keeper::Keeper(const std::filesystem::path& libraryFile) : thread_(libraryFile) {
    connect(&thread_.worker(), &Worker::failed, this, &Keeper::failed);
}

void Keeper::refresh() {
    thread_.postLatest(0, [this](Library& library) {
        const Overview overview{.status = statusOf(library),
                                .folders = listFolders(library),
                                .tags = listTags(library),
                                .collections = listCollections(library),
                                .savedSearches = listSavedSearches(library),
                                .categories = countCategories(library),
                                .demoFolder = isFolder(demoPath) ? demoPath : ""};
        return [this, overview] {
            overview_ = overview;
            emit overviewChanged(overview_);
        };
    });
}

void Keeper::fetchSubfolders(const std::filesystem::path& parent,
                             std::function<void(const std::vector<FolderCount>&)> done) {
    thread_.post([parent, done = std::move(done)](Library& library) {
        return [done, folders = listSubfolders(library, parent)] { done(folders); };
    });
}

void Keeper::fetchProblems(std::function<void(const Problems&)> done) {
    thread_.post([done = std::move(done)](Library& library) {
        return [done, problems = Problems{listFailedFiles(library), listDamagedFiles(library),
                                          listMissingFiles(library)}] { done(problems); };
    });
}

void Keeper::sortOut(Paths paths, std::function<void(const Paths&, const Paths&)> done) {
    thread_.post([paths = std::move(paths), done = std::move(done)](Library& /*library*/) {
        Paths folders;
        Paths files;
        for (const std::filesystem::path& path : paths) {
            (isFolder(path) ? folders : files).push_back(path);
        }
        return [done, folders, files] { done(folders, files); };
    });
}

void Keeper::relocate(const std::filesystem::path& from, const std::filesystem::path& to) {
    doChore([this, from, to](Library& library) {
        const Folder folder = valueOf(relocateFolder(library, from, to));
        thread_.worker().deliver([this, folder] { emit relocated(folder.path); });
        return tr("The folder is now at %1.").arg(pathText(folder.path));
    });
}

void Keeper::remove(const std::filesystem::path& folder) {
    doChore([folder](Library& library) {
        return tr("Removed %1 from the library.")
            .arg(soundCountText(valueOf(removeFolder(library, folder))));
    });
}

void Keeper::purge() {
    doChore([](Library& library) {
        return tr("Forgot %1.").arg(soundCountText(purgeMissing(library)));
    });
}

void Keeper::importCategoryList(const std::filesystem::path& file) {
    doChore([file](Library& library) {
        const CategoryImport done = valueOf(importCategories(library, file));
        const QString outcome = tr("Categories imported: %1.").arg(countText(done.categories));
        return done.warning.empty()
                   ? outcome
                   : QString(outcome + ' ' + capitalised(toQString(done.warning)) + '.');
    });
}

void Keeper::exportTo(const std::filesystem::path& file) {
    doChore([file](Library& library) {
        std::ostringstream table;
        const std::size_t rows = exportAnnotations(library, table);
        QSaveFile output(pathText(file));
        if (!output.open(QIODevice::WriteOnly) ||
            output.write(QByteArray::fromStdString(table.str())) < 0 || !output.commit()) {
            throw std::runtime_error(
                tr("Cannot write %1: %2").arg(pathText(file), output.errorString()).toStdString());
        }
        return tr("Rows exported: %1.").arg(countText(rows));
    });
}

void Keeper::save(const std::string& name, const Query& query) {
    doChore([name, query](Library& library) {
        saveSearch(library, name, query);
        return tr("Saved the search “%1”.").arg(toQString(name));
    });
}

void Keeper::forgetSearch(const std::string& name) {
    doChore([name](Library& library) {
        deleteSavedSearch(library, name);
        return tr("Deleted the search “%1”.").arg(toQString(name));
    });
}

void Keeper::doChore(std::function<QString(Library&)> chore) {
    thread_.post([this, chore = std::move(chore)](Library& library) {
        return [this, outcome = chore(library)] {
            refresh();
            emit reported(outcome);
        };
    });
}

} // namespace sonomorph
