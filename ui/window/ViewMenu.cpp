#include "ui/window/ViewMenu.h"

#include "ui/results/ResultList.h"
#include "ui/results/ResultsPanel.h"
#include "ui/style/Controls.h"
#include "ui/style/Theme.h"

#include <QSplitter>
#include <QTabWidget>

namespace sonomorph::ui {
namespace {

void focusFirstIn(QWidget& panel) {
    for (QWidget* widget = panel.nextInFocusChain(); widget != &panel;
         widget = widget->nextInFocusChain()) {
        if (panel.isAncestorOf(widget) && widget->isVisible() &&
            (widget->focusPolicy() & Qt::TabFocus) != 0) {
            widget->setFocus(Qt::TabFocusReason);
            return;
        }
    }
    panel.setFocus(Qt::TabFocusReason);
}

} // namespace

ViewMenu::ViewMenu(Search& search, ResultsPanel& results, QTabWidget& sidebar, QWidget& inspector,
                   QWidget* parent)
    : QMenu(tr("&View"), parent), sidebar_(sidebar), views_(new QActionGroup(this)) {
    for (const bool isMap : {false, true}) {
        QAction* action =
            addCommand(*this, isMap ? "showMap" : "showList", isMap ? tr("Map") : tr("List"),
                       isMap ? tr("Ctrl+2") : tr("Ctrl+1"), [&results, isMap] {
                           results.setShowsMap(isMap);
                           results.takeFocus();
                       });
        action->setCheckable(true);
        action->setChecked(!isMap);
        views_->addAction(action);
    }
    addMenu(results.list().columnMenu());
    QAction* fold =
        addCommand(*this, "foldDuplicates", tr("Fold duplicates"), tr("Ctrl+Shift+D"), [&search] {
            search.edit([](db::Query& query) { query.foldsDuplicates = !query.foldsDuplicates; });
        });
    fold->setCheckable(true);
    connect(&search, &Search::queryChanged, fold,
            [fold](const db::Query& query) { fold->setChecked(query.foldsDuplicates); });
    addSeparator();
    // The focused widget handles these keys first, so the menu only displays them.
    addCommand(*this, "nextResult", tr("Next result\tDown"), {}, [&results] { results.step(1); });
    addCommand(*this, "previousResult", tr("Previous result\tUp"), {},
               [&results] { results.step(-1); });
    addCommand(*this, "selectAll", tr("Select all results"), QKeySequence::SelectAll,
               [&results] { results.selectAll(); });
    addSeparator();
    for (int tab = 0; tab < sidebar.count(); ++tab) {
        addCommand(*this, "showTab:" + QString::number(tab), sidebar.tabText(tab),
                   QKeySequence(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_3 + tab)), [&sidebar, tab] {
                       sidebar.setCurrentIndex(tab);
                       focusFirstIn(*sidebar.currentWidget());
                   });
    }
    addCommand(*this, "goToInspector", tr("Inspector"), tr("Ctrl+6"), [&inspector] {
        // Reopens the inspector if its splitter pane is collapsed.
        if (auto* splitter = qobject_cast<QSplitter*>(inspector.parentWidget());
            splitter != nullptr && splitter->sizes().back() == 0) {
            splitter->setSizes(
                {splitter->width() - inspector.minimumWidth(), inspector.minimumWidth()});
        }
        focusFirstIn(inspector);
    });
    addSeparator();
    light_ = addCommand(*this, "lightTheme", tr("Light theme"), tr("Ctrl+T"), [] {
        applyTheme(currentTheme() == Theme::Dark ? Theme::Light : Theme::Dark);
    });
    light_->setCheckable(true);
    light_->setChecked(currentTheme() == Theme::Light);
}

void ViewMenu::saveTo(QVariantMap& settings) const {
    settings["view"] = views_->checkedAction()->objectName();
    settings["tab"] = sidebar_.currentIndex();
}

void ViewMenu::restoreFrom(const QVariantMap& settings) {
    for (QAction* view : views_->actions()) {
        if (view->objectName() == settings.value("view").toString()) {
            view->trigger();
        }
    }
    sidebar_.setCurrentIndex(settings.value("tab").toInt());
}

} // namespace sonomorph::ui
