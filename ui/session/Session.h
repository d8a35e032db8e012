#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Scans.h"
#include "ui/session/Search.h"
#include "ui/session/Suggestions.h"

namespace sonomorph::ui {

/// An open library, as the window sees it. Each part works on a thread of its own,
/// so a scan never delays a search, nor a search the sound that was just selected.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(const std::filesystem::path& libraryFile);

    /// Opens the library, passes `paths` to `takeIn`, and rescans the known folders.
    void open(const std::vector<std::filesystem::path>& paths);

    /// Scans the folders among the paths, and makes the files the examples.
    void takeIn(const std::vector<std::filesystem::path>& paths,
                const std::function<void()>& then = {});

    /// Call after the listening model has been installed or removed.
    void followModel();

    bool isIdle() const;

    LibraryFile file;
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

    bool isWritable_ = false;
};

} // namespace sonomorph::ui
