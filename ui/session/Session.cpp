#include "ui/session/Session.h"

namespace sonomorph::ui {

Session::Session(const std::filesystem::path& libraryFile)
    : file(libraryFile), search(file), records(file), maintenance(file), scans(file),
      suggestions(file) {
    connect(&file, &LibraryFile::backupFailed, this, &Session::failed, Qt::QueuedConnection);
    connect(&records, &Records::reported, this, &Session::reported);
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
    connect(&maintenance, &Maintenance::stepTaken, &records, &Records::noteStep);
    connect(&records, &Records::edited, this, &Session::refresh);
    const auto conclude = [this](const QString& outcome) {
        refresh();
        if (!outcome.isEmpty()) {
            emit reported(outcome);
        }
    };
    connect(&scans, &Scans::finished, this, conclude);
    connect(&maintenance, &Maintenance::reported, this, conclude);
    connect(&maintenance, &Maintenance::overviewChanged, this, [this](const Overview& overview) {
        Scans::Paths paths;
        for (const db::Folder& folder : overview.folders) {
            paths.push_back(folder.path);
        }
        scans.setFolders(isWritable_ ? paths : Scans::Paths());
    });
    connect(&maintenance, &Maintenance::relocated, this,
            [this](const std::filesystem::path& folder) { scans.catchUp({folder}); });
}

void Session::open(const std::vector<std::filesystem::path>& paths) {
    connect(&search, &Search::opened, this, [this, paths](bool isWritable) {
        isWritable_ = isWritable;
        maintenance.refresh();
        if (!isWritable) {
            emit reported(tr("This library is read-only: it can be searched, but not changed."));
        }
        takeIn(paths, [this] {
            if (isWritable_ && scans.isWatching()) {
                scans.catchUp({});
            }
        });
    });
    search.open();
}

void Session::takeIn(const std::vector<std::filesystem::path>& paths,
                     const std::function<void()>& then) {
    maintenance.sortOut(
        paths, [this, then](const Maintenance::Paths& folders, const Maintenance::Paths& files) {
            if (!folders.empty()) {
                scans.start(folders);
            }
            std::vector<db::Example> examples;
            examples.reserve(files.size());
            for (const std::filesystem::path& path : files) {
                examples.push_back({.path = path});
            }
            search.findLike(examples);
            if (then) {
                then();
            }
        });
}

void Session::followModel() {
    refresh();
    search.ask();
    if (isWritable_) {
        scans.embed();
    }
}

bool Session::isIdle() const {
    return search.isIdle() && records.isIdle() && maintenance.isIdle() && scans.isIdle() &&
           suggestions.isIdle() && file.engine.isIdle();
}

void Session::refresh() {
    search.refresh();
    maintenance.refresh();
    records.refreshFocus();
}

} // namespace sonomorph::ui
