#include "ui/window/LibraryMenu.h"

#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"
#include "ui/window/HistoryDialog.h"
#include "ui/window/ProblemList.h"

namespace sonomorph::ui {

using Path = std::filesystem::path;

LibraryMenu::LibraryMenu(Maintenance& maintenance, Scans& scans, Records& records, QWidget* parent)
    : QMenu(tr("&Library"), parent), maintenance_(maintenance), scans_(scans), records_(records),
      addFolder_(addCommand(*this, "addFolder", tr("Add folder…"), QKeySequence::Open, [this] {
          askForFolder(parentWidget(), tr("Add a folder of sounds"),
                       [this](const Path& folder) { scans_.start({folder}); });
      })) {
    QMenu* folders = addMenu(tr("Folders"));
    folders->setObjectName("libraryFolders");
    connect(folders, &QMenu::aboutToShow, this, [this, folders] {
        qDeleteAll(folders->findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
        for (const db::Folder& folder : maintenance_.overview().folders) {
            addFolderCommands(*folders->addMenu(plainCaption(pathText(folder.path))), folder.path);
        }
    });
    connect(
        &maintenance, &Maintenance::overviewChanged, folders,
        [folders](const Overview& overview) { folders->setEnabled(!overview.folders.empty()); });
    addSeparator();
    addScanning();
    addSeparator();
    addHistory();
    addSeparator();
    addExchange();
    addCommand(*this, "listeningModel", tr("Listening model…"), {}, [this] { emit modelWanted(); });
    addCommand(*this, "recover", tr("Check and recover the library…"), {}, [this] {
        confirm(parentWidget(), tr("Check the whole library, and rebuild it if it is damaged?"),
                tr("The window closes meanwhile. A damaged file is kept."), tr("Check"),
                [this] { emit recoveryWanted(); });
    });
    addSeparator();
    addCommand(*this, "preferences", tr("Preferences…"), tr("Ctrl+,"),
               [this] { emit preferencesWanted(); });
    addCommand(*this, "quit", tr("Quit"), tr("Ctrl+Q"), [this] { parentWidget()->close(); });
}

void LibraryMenu::addCommandsFor(QMenu* menu, const Path& folder) {
    for (const db::Folder& known : maintenance_.overview().folders) {
        if (std::ranges::mismatch(known.path, folder).in1 == known.path.end()) {
            menu->addAction(plainCaption(pathText(known.path)))->setEnabled(false);
            addFolderCommands(*menu, known.path);
            menu->addSeparator();
        }
    }
    menu->addAction(addFolder_);
}

void LibraryMenu::showProblems() {
    auto* dialog = new ProblemList(maintenance_, scans_, records_, parentWidget());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

void LibraryMenu::addScanning() {
    Scans& scans = scans_;
    addCommand(*this, "rescan", tr("Scan all folders again"), Qt::Key_F5,
               [&scans] { scans.start({}); });
    QAction* pause = addCommand(*this, "pauseScan", tr("Pause the scan"), {}, [] {});
    pause->setIconText(tr("Pause"));
    pause->setCheckable(true);
    connect(pause, &QAction::toggled, this, [&scans, pause](bool paused) {
        scans.setPaused(paused);
        pause->setIconText(paused ? tr("Resume") : tr("Pause"));
    });
    QAction* cancel =
        addCommand(*this, "cancelScan", tr("Cancel the scan"), {}, [&scans] { scans.cancel(); });
    cancel->setIconText(tr("Cancel"));
    pause_ = pause;
    cancel_ = cancel;
    const auto enable = [pause, cancel](bool isScanning) {
        pause->setChecked(pause->isChecked() && isScanning);
        pause->setEnabled(isScanning);
        cancel->setEnabled(isScanning);
    };
    connect(&scans, &Scans::progressed, this, [enable] { enable(true); });
    connect(&scans, &Scans::finished, this, [enable] { enable(false); });
    enable(false);

    addCommand(*this, "problems", tr("Unreadable and missing files…"), {},
               [this] { showProblems(); });
}

void LibraryMenu::addHistory() {
    addCommand(*this, "history", tr("History…"), tr("Ctrl+H"), [this] {
        auto* dialog = new HistoryDialog(maintenance_, records_, parentWidget());
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->open();
    });
    addCommand(*this, "saveBackup", tr("Save a backup, or a copy to share…"), {}, [this] {
        askWhereToSave(parentWidget(), tr("Save a backup"), "sonomorph.backup",
                       [this](const Path& file) { maintenance_.backUpTo(file); });
    });
    addCommand(*this, "mergeLibrary", tr("Merge another library…"), {}, [this] {
        askForFile(parentWidget(), tr("Merge another library, or its backup"),
                   tr("Libraries (*.db *.backup);;All files (*)"),
                   [this](const Path& file) { maintenance_.merge(file); });
    });
    connect(&maintenance_, &Maintenance::mergeConflicted, this, [this](const QStringList& lines) {
        inform(parentWidget(), tr("Merged"),
               tr("Where the libraries differed, the later word holds.") + "\n\n" +
                   lines.join('\n') + "\n\n" + tr("What lost stays in the history."));
    });
}

void LibraryMenu::addExchange() {
    connect(
        &records_, &Records::importConflicted, this,
        [this](const Path& table, const QStringList& lines, std::size_t outdated) {
            const QString text = lines.join('\n') + "\n\n" + tr("What lost stays in the history.");
            outdated == 0
                ? inform(parentWidget(), tr("Imported"),
                         tr("The table has replaced some values.") + "\n\n" + text)
                : confirm(parentWidget(),
                          tr("Rows that are older than what the library holds: %1. Apply them too?")
                              .arg(countText(outdated)),
                          text, tr("Apply them"),
                          [this, table] { records_.importTable(table, true); });
        });
    addCommand(*this, "exportAnnotations", tr("Export tags, ratings and collections…"), {}, [this] {
        askWhereToSave(parentWidget(), tr("Export tags, ratings and collections"),
                       "sonomorph-tags.csv",
                       [this](const Path& file) { maintenance_.exportTo(file); });
    });
    addCommand(*this, "importAnnotations", tr("Import tags, ratings and collections…"), {}, [this] {
        askForFile(parentWidget(), tr("Import tags, ratings and collections"),
                   tr("Tables (*.csv *.tsv *.txt);;All files (*)"),
                   [this](const Path& file) { records_.importTable(file); });
    });
    addCommand(*this, "importCategories", tr("Import a UCS category list…"), {}, [this] {
        askForFile(parentWidget(), tr("Import a list of the Universal Category System"),
                   tr("Category lists (*.json *.csv *.tsv);;All files (*)"),
                   [this](const Path& file) { maintenance_.importCategoryList(file); });
    });
}

void LibraryMenu::addFolderCommands(QMenu& menu, const Path& folder) {
    addCommand(menu, "rescanFolder", tr("Scan again"), {},
               [this, folder] { scans_.start({folder}); });
    addCommand(menu, "relocateFolder", tr("Say where it has moved to…"), {}, [this, folder] {
        askForFolder(parentWidget(), tr("Where is %1 now?").arg(pathText(folder)),
                     [this, folder](const Path& to) { maintenance_.relocate(folder, to); });
    });
    addCommand(menu, "removeFolder", tr("Remove from the library…"), {}, [this, folder] {
        confirm(parentWidget(), tr("Remove %1 from the library?").arg(pathText(folder)),
                tr("The files stay as they are. Undo, or adding the folder again, brings back its "
                   "sounds with their tags."),
                tr("Remove"), [this, folder] {
                    scans_.cancel();
                    maintenance_.remove(folder);
                });
    });
}

} // namespace sonomorph::ui
