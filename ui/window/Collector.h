#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Search.h"

class QAction;
class QMenu;

namespace sonomorph::ui {

/// The commands that fill collections. The one last chosen is the current one, into which a single
/// key or click puts a sound.
class Collector : public QObject {
    Q_OBJECT

public:
    using Targets = std::function<std::vector<db::Hit>()>;

    Collector(Search& search, Records& records, Targets targets, QWidget* window);

    /// In the order of a menu.
    QList<QAction*> commands() const;
    /// It shows the current collection and its size, and has a menu for it.
    QWidget* makeButton();

    const std::string& current() const { return current_; }
    void setCurrent(const std::string& name);

    void askForCollection();
    /// Puts them into the current collection, or takes them out if all are in it.
    void toggle(const std::vector<db::Hit>& hits);
    void showOverview(const Overview& overview);

signals:
    void changed();
    void renderWanted(const std::string& collection);

private:
    void askThenAdd(const std::vector<db::Hit>& hits);
    /// With no `isMember`, it toggles.
    void setMembership(const std::vector<db::Hit>& hits, const std::string& name,
                       std::optional<bool> isMember);
    void fillButtonMenu(QMenu& menu);

    Search& search_;
    Records& records_;
    Targets targets_;
    QWidget* window_;
    QMenu* menu_;
    QAction* show_ = nullptr;
    std::string current_; ///< empty for none
    std::vector<db::NameCount> collections_;
};

} // namespace sonomorph::ui
