#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Scans.h"
#include "ui/session/Search.h"
#include "ui/session/Suggestions.h"

namespace sonomorph::ui {

/// An open library, as the window sees it. Each part works on a thread and a connection of its own,
/// so a scan never delays a search, nor a search the sound that was just selected.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(const std::filesystem::path& libraryFile);

    /// Opens the library, then scans the given folders and catches up with the known ones.
    void open(const std::vector<std::filesystem::path>& folders);

    /// Scans the folders among the paths, and makes the files the examples.
    void takeIn(const std::vector<std::filesystem::path>& paths);

    /// Makes the results resemble these sounds, in place of any earlier examples or beside them.
    void findLike(const std::vector<db::Example>& examples, bool keepsEarlier = false);
    void findUnlike(const std::vector<db::Example>& examples);

    void importAnnotationTable(const std::filesystem::path& file);

    bool isWatching() const { return isWatching_; }
    void setWatching(bool watching);

    bool isIdle() const;

    Search search;
    Records records;
    Maintenance maintenance;
    Scans scans;
    Suggestions suggestions;

signals:
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    void refresh();
    void updateWatch();

    bool isWatching_ = true;
};

} // namespace sonomorph::ui
