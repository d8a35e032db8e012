#include "ui/session/Session.h"

#include "db/exchange/AnnotationTable.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {
namespace {

/// Puts examples on one side of a query, and takes them off the other.
void moveExamples(const std::vector<db::Example>& examples, std::vector<db::Example>& to,
                  std::vector<db::Example>& from) {
    for (const db::Example& example : examples) {
        std::erase(from, example);
        std::erase(to, example);
        to.push_back(example);
    }
}

void rankByMatch(db::Query& query) {
    query.sortKey = db::SortKey::Match;
    query.reversed = false;
}

} // namespace

Session::Session(const std::filesystem::path& libraryFile)
    : search(libraryFile), records(libraryFile), maintenance(libraryFile), scans(libraryFile),
      suggestions(libraryFile) {
    connect(&search, &Search::failed, this, &Session::failed);
    connect(&records, &Records::failed, this, &Session::failed);
    connect(&maintenance, &Maintenance::failed, this, &Session::failed);
    connect(&scans, &Scans::failed, this, &Session::failed);
    connect(&suggestions, &Suggestions::failed, this, &Session::failed);

    const auto suggest = [this](const Focus& focus) {
        if (focus.sound) {
            suggestions.ask(focus.sound->sound);
        }
    };
    connect(&records, &Records::focusMoved, this, suggest);
    connect(&records, &Records::focusUpdated, this, suggest);

    connect(&search, &Search::libraryChanged, &maintenance, &Maintenance::refresh);
    connect(&search, &Search::libraryChanged, &records, &Records::refreshFocus);
    connect(&records, &Records::edited, this, &Session::refresh);
    const auto conclude = [this](const QString& outcome) {
        refresh();
        if (!outcome.isEmpty()) {
            emit reported(outcome);
        }
    };
    connect(&scans, &Scans::finished, this, conclude);
    connect(&maintenance, &Maintenance::reported, this, conclude);
    connect(&maintenance, &Maintenance::overviewChanged, this, &Session::updateWatch);
    connect(&maintenance, &Maintenance::relocated, this,
            [this](const std::filesystem::path& folder) { scans.catchUp({folder}); });
}

void Session::open(const std::vector<std::filesystem::path>& folders) {
    connect(&search, &Search::opened, this, [this, folders] {
        maintenance.refresh();
        if (!folders.empty()) {
            scans.start(folders);
        }
        if (isWatching_) {
            scans.catchUp({});
        }
    });
    search.open();
}

void Session::takeIn(const std::vector<std::filesystem::path>& paths) {
    maintenance.sortOut(paths,
                        [this](const Maintenance::Paths& folders, const Maintenance::Paths& files) {
                            if (!folders.empty()) {
                                scans.start(folders);
                            }
                            std::vector<db::Example> examples;
                            examples.reserve(files.size());
                            for (const std::filesystem::path& file : files) {
                                examples.push_back({.path = file});
                            }
                            findLike(examples);
                        });
}

void Session::findLike(const std::vector<db::Example>& examples, bool keepsEarlier) {
    if (examples.empty()) {
        return;
    }
    search.edit([&](db::Query& query) {
        if (!keepsEarlier) {
            query.like.clear();
            query.unlike.clear();
        }
        moveExamples(examples, query.like, query.unlike);
        rankByMatch(query);
    });
}

void Session::findUnlike(const std::vector<db::Example>& examples) {
    search.edit([&](db::Query& query) {
        moveExamples(examples, query.unlike, query.like);
        rankByMatch(query);
    });
}

void Session::importAnnotationTable(const std::filesystem::path& file) {
    records.perform(tr("import"), [this, file](db::Library& library) {
        db::AnnotationImport import = valueOf(db::importAnnotations(library, file));
        QString outcome = tr("Rows imported: %1.").arg(countText(import.rows));
        if (!import.unknownPaths.empty()) {
            outcome += ' ' + tr("Not in this library: %1, such as %2.")
                                 .arg(soundCountText(import.unknownPaths.size()),
                                      toQString(import.unknownPaths.front()));
        }
        if (!import.warning.empty()) {
            outcome += ' ' + capitalised(toQString(import.warning)) + '.';
        }
        QMetaObject::invokeMethod(this, [this, outcome] { emit reported(outcome); });
        return std::move(import.undo);
    });
}

void Session::setWatching(bool watching) {
    isWatching_ = watching;
    updateWatch();
}

bool Session::isIdle() const {
    return search.isIdle() && records.isIdle() && maintenance.isIdle() && scans.isIdle() &&
           suggestions.isIdle();
}

void Session::refresh() {
    search.refresh();
    maintenance.refresh();
    records.refreshFocus();
}

void Session::updateWatch() {
    Scans::Paths paths;
    if (isWatching_) {
        for (const db::Folder& folder : maintenance.overview().folders) {
            paths.push_back(folder.path);
        }
    }
    scans.watch(paths);
}

} // namespace sonomorph::ui
