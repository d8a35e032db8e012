#pragma once

#include <QActionGroup>
#include <QMenu>

class QTabWidget;

namespace sonomorph::ui {

class ResultsPanel;
class Search;

/// The commands that change what the window shows and where the keys go, and the theme.
class ViewMenu : public QMenu {
    Q_OBJECT

public:
    ViewMenu(Search& search, ResultsPanel& results, QTabWidget& sidebar, QWidget& inspector,
             QWidget* parent);

    /// "List" and "Map".
    QList<QAction*> viewActions() const { return views_->actions(); }

private:
    QActionGroup* views_;
};

} // namespace sonomorph::ui
