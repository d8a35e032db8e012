#include "ui/window/WindowLayout.h"

#include "ui/style/Controls.h"

#include <QBoxLayout>
#include <QMainWindow>
#include <QScreen>
#include <QSplitter>

namespace sonomorph::ui {
namespace {

constexpr int sidebarPx = 326;
constexpr int inspectorPx = 276;
constexpr int narrowestWithInspectorPx = 1100;
constexpr int playerPx = 200;

/// The pane at index `growing` takes any extra space; the other keeps its size and can collapse.
QSplitter* makeSplitter(const char* name, Qt::Orientation orientation, QWidget* first,
                        QWidget* second, int growing, int otherPx) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setHandleWidth(1);
    splitter->setStretchFactor(growing, 1);
    splitter->setCollapsible(growing, false);
    splitter->setSizes(growing == 0 ? QList{1, otherPx} : QList{otherPx, 1});
    return splitter;
}

QWidget* stacked(const QList<QWidget*>& above, QWidget* growing) {
    auto* stack = new QWidget;
    auto* layout = new QVBoxLayout(stack);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* widget : above) {
        layout->addWidget(widget);
    }
    layout->addWidget(growing, 1);
    return stack;
}

} // namespace

void layOut(QMainWindow& window, const Panels& panels) {
    QSplitter* upper =
        makeSplitter("inspectorSplit", Qt::Horizontal, stacked(panels.strips, panels.results),
                     panels.inspector, 0, inspectorPx);
    QSplitter* right = makeSplitter("playerSplit", Qt::Vertical, upper, panels.player, 0, playerPx);
    window.setCentralWidget(
        stacked({panels.topBar},
                makeSplitter("sidebarSplit", Qt::Horizontal, panels.sidebar, right, 1, sidebarPx)));
}

void saveLayout(const QMainWindow& window, QVariantMap& settings) {
    settings["geometry"] = window.saveGeometry();
    for (const QSplitter* splitter : window.centralWidget()->findChildren<QSplitter*>()) {
        settings[splitter->objectName()] = splitter->saveState();
    }
    settings["unfolded"] = unfoldedHeadings(window);
}

void restoreLayout(QMainWindow& window, const QVariantMap& settings) {
    if (!window.restoreGeometry(settings.value("geometry").toByteArray())) {
        // The window frame's size is not known yet, so on a small screen it is maximised to fit.
        const QSize wanted = QSize(1440, 900).expandedTo(window.screen()->availableSize() * 0.7);
        window.resize(wanted.boundedTo(window.screen()->availableSize()));
        if (window.size() != wanted ||
            window.screen()->availableSize().height() < wanted.height() + 40) {
            window.setWindowState(Qt::WindowMaximized);
        }
    }
    for (QSplitter* splitter : window.centralWidget()->findChildren<QSplitter*>()) {
        if (splitter->objectName() == "playerSplit") {
            splitter->setSizes({1, std::max(playerPx, window.height() / 4)});
        }
        if (splitter->objectName() == "inspectorSplit" &&
            window.width() < narrowestWithInspectorPx) {
            splitter->setSizes({1, 0});
        }
        splitter->restoreState(settings.value(splitter->objectName()).toByteArray());
    }
    unfoldHeadings(window, settings.value("unfolded").toStringList());
}

} // namespace sonomorph::ui
