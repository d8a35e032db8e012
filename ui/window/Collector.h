#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Search.h"

class QAction;
class QMenu;

namespace sonomorph::ui {

/// The commands that add sounds to collections. The collection last chosen is the current one, and
/// a single key or click adds a sound to it.
class Collector : public QObject {
    Q_OBJECT

public:
    using Targets = std::function<std::vector<db::Hit>()>;

    Collector(Search& search, Records& records, Targets targets, QWidget* window);

    /// In menu order.
    QList<QAction*> commands() const;
    /// A button that shows the current collection and its size, with a menu of commands for it.
    QWidget* makeButton();

    const std::string& current() const { return current_; }
    void setCurrent(const std::string& name);

    void askForCollection();
    /// Adds the hits to the current collection, or removes them if all are in it already.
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
