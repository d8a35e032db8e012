#pragma once

#include <QActionGroup>
#include <QMenu>

class QTabWidget;

namespace sonomorph::ui {

class ResultsPanel;
class Search;

/// The commands that switch views, move keyboard focus and choose the theme.
class ViewMenu : public QMenu {
    Q_OBJECT

public:
    ViewMenu(Search& search, ResultsPanel& results, QTabWidget& sidebar, QWidget& inspector,
             QWidget* parent);

    /// "List" and "Map".
    QList<QAction*> viewActions() const { return views_->actions(); }
    QAction* lightThemeAction() const { return light_; }

    /// The view and the sidebar's tab.
    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

private:
    QTabWidget& sidebar_;
    QActionGroup* views_;
    QAction* light_ = nullptr;
};

} // namespace sonomorph::ui
