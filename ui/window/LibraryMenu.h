#pragma once

#include "ui/player/Handoff.h"
#include "ui/session/Session.h"

#include <QMenu>

namespace sonomorph::ui {

/// The commands on the library as a whole: folders, scans, imports and exports.
class LibraryMenu : public QMenu {
    Q_OBJECT

public:
    LibraryMenu(Session& session, Handoff& handoff, QWidget* parent);

    /// Shows what can be done with the library folder that holds `folder`.
    void popUpFor(const std::filesystem::path& folder, QPoint place);
    void showProblems();

private:
    void addScanning();
    void addExchange();
    void addFolderCommands(QMenu& menu, const std::filesystem::path& folder);

    Session& session_;
    QAction* addFolder_;
};

} // namespace sonomorph::ui
