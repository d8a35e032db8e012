#pragma once

#include <QVariantMap>

class QMainWindow;
class QWidget;

/// Where the window's panels lie, and how large they are.
namespace sonomorph::ui {

struct Panels {
    QWidget* topBar;
    QWidget* sidebar;
    QList<QWidget*> strips; ///< above the results
    QWidget* results;
    QWidget* inspector;
    QWidget* player;
};

void layOut(QMainWindow& window, const Panels& panels);

void saveLayout(const QMainWindow& window, QVariantMap& settings);
void restoreLayout(QMainWindow& window, const QVariantMap& settings);

} // namespace sonomorph::ui
