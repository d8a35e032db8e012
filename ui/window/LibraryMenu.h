#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Scans.h"

#include <QMenu>

namespace sonomorph::ui {

/// The commands on the library as a whole: folders, scans, the history, imports and exports.
class LibraryMenu : public QMenu {
    Q_OBJECT

public:
    LibraryMenu(Maintenance& maintenance, Scans& scans, Records& records, QWidget* parent);

    /// Adds what can be done with the library folder that holds `folder`.
    void addCommandsFor(QMenu* menu, const std::filesystem::path& folder);
    void showProblems();

    QAction* addFolderAction() const { return addFolder_; }
    QAction* pauseScanAction() const { return pause_; }
    QAction* cancelScanAction() const { return cancel_; }

signals:
    void recoveryWanted();
    void modelWanted();
    void preferencesWanted();

private:
    void addScanning();
    void addExchange();
    void addHistory();
    void addFolderCommands(QMenu& menu, const std::filesystem::path& folder);

    Maintenance& maintenance_;
    Scans& scans_;
    Records& records_;
    QAction* addFolder_;
    QAction* pause_ = nullptr;
    QAction* cancel_ = nullptr;
};

} // namespace sonomorph::ui
