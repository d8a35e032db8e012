#include "ui/window/TopBar.h"

#include "ui/style/Controls.h"

#include <QBoxLayout>
#include <QMenuBar>
#include <QToolButton>

namespace sonomorph::ui {

TopBar::TopBar(const QList<QMenu*>& menus, QWidget* search, QAction* imitate,
               const QList<QAction*>& views, QAction* addFolder) {
    constexpr int gapPx = 18;
    setProperty("role", "top");
    setAttribute(Qt::WA_StyledBackground);
    auto* menuBar = new QMenuBar;
    menuBar->setAccessibleName(tr("Menus"));
    menuBar->setSizePolicy(QSizePolicy::Minimum, QSizePolicy::Fixed);
    for (QMenu* menu : menus) {
        menuBar->addMenu(menu);
    }
    QToolButton* record = actionButton(imitate);
    record->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    record->setProperty("role", "record");
    record->setMinimumWidth(record->sizeHint().width());

    auto* line = new QHBoxLayout(this);
    line->setContentsMargins(5, 5, 8, 6);
    line->setSpacing(3);
    line->addWidget(menuBar, 0, Qt::AlignVCenter);
    line->addSpacing(gapPx);
    line->addWidget(search, 1);
    line->addSpacing(8);
    line->addWidget(record);
    line->addSpacing(gapPx);
    for (QAction* view : views) {
        line->addWidget(actionButton(view));
    }
    line->addSpacing(gapPx);
    line->addWidget(actionButton(addFolder));
}

} // namespace sonomorph::ui
