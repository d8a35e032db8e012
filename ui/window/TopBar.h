#pragma once

#include <QWidget>

class QMenu;

namespace sonomorph::ui {

/// The menus, the search box and the few commands that always show.
class TopBar : public QWidget {
    Q_OBJECT

public:
    TopBar(const QList<QMenu*>& menus, QWidget* search, QAction* imitate,
           const QList<QAction*>& views, QAction* addFolder);
};

} // namespace sonomorph::ui
