#pragma once

#include "ui/imitate/Imitator.h"
#include "ui/player/Handoff.h"
#include "ui/player/Transport.h"
#include "ui/session/Session.h"

#include <QMainWindow>

class QTabWidget;

namespace sonomorph::ui {

class ImitationStrip;
class LibraryMenu;
class PlayerPanel;
class ResultsPanel;
class SearchBar;
class Sidebar;
class SoundMenu;

/// Puts the panels together, and joins them to the session.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// Opens the library and scans the folders, both in the background. `settings` is what
    /// `settings()` gave in an earlier run, or empty.
    MainWindow(std::filesystem::path libraryFile, const std::vector<std::filesystem::path>& folders,
               const QVariantMap& settings = {});
    ~MainWindow() override;

    /// The layout, the preferences and the query.
    QVariantMap settings() const;

    Session& session() { return session_; }
    Transport& transport() { return transport_; }

    /// Whether nothing that the window waits for is under way.
    bool isIdle() const;

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;

private:
    QWidget* makeInspector();
    QWidget* makeTopBar(SearchBar* search, QTabWidget& sidebar, QWidget& inspector);
    QWidget* makeMiddle(QMenu& searchMenu);
    void makeStatusLine();
    void connectResults();
    void connectPlayer();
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
};

} // namespace sonomorph::ui
