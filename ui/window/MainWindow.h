#pragma once

#include "ui/delivery/Handoff.h"
#include "ui/imitate/Imitator.h"
#include "ui/player/Transport.h"
#include "ui/preferences/PreferencesDialog.h"
#include "ui/session/Session.h"

#include <QMainWindow>

namespace sonomorph::ui {

class Collector;
class Delivery;
class FirstSteps;
class ImitationStrip;
class LibraryMenu;
class PlayerPanel;
class ResultsPanel;
class SearchBar;
class Sidebar;
class SoundMenu;
class ViewMenu;

/// Puts the panels together, and joins them to the session.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// Opens the library in the background, scans the folders among the paths and makes the files
    /// the examples. `settings` is what `settings()` gave in an earlier run, or empty.
    MainWindow(std::filesystem::path libraryFile, const std::vector<std::filesystem::path>& paths,
               const QVariantMap& settings = {});
    ~MainWindow() override;

    /// The layout, the preferences, the query and the selection.
    QVariantMap settings() const;

    Session& session() { return session_; }
    Transport& transport() { return transport_; }

    /// Whether no background work that the window waits for is pending.
    bool isIdle() const;

signals:
    /// Recovery can run only after this window is destroyed; see `WindowHost`.
    void recoveryWanted();
    void preferencesChanged();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;

private:
    QWidget* makeInspector();
    QMenu* makeHelpMenu();
    void showPreferences(PreferencesDialog::Page page);
    void makeStatusLine();
    void connectLibrary();
    void connectResults();
    void connectPlayer();
    void connectQuery(Sidebar& sidebar);
    void connectImitation(Sidebar& sidebar);
    void restore(const QVariantMap& settings);

    std::filesystem::path libraryFile_;
    Session session_;
    Transport transport_;
    Handoff handoff_;
    Imitator imitator_;
    ImitationStrip* imitation_ = nullptr;
    ResultsPanel* results_ = nullptr;
    PlayerPanel* player_ = nullptr;
    LibraryMenu* libraryMenu_ = nullptr;
    SoundMenu* soundMenu_ = nullptr;
    Delivery* delivery_ = nullptr;
    Collector* collector_ = nullptr;
    SearchBar* searchBar_ = nullptr;
    FirstSteps* firstSteps_ = nullptr;
    ViewMenu* viewMenu_ = nullptr;
    KeyMap keys_;
    bool hasOfferedRecovery_ = false;
};

} // namespace sonomorph::ui
