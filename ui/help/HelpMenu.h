#pragma once

#include <QMenu>
#include <QPointer>

class QDialog;

namespace sonomorph::ui {

/// The manual, the first steps, the list of keys, and what the program is.
class HelpMenu : public QMenu {
    Q_OBJECT

public:
    explicit HelpMenu(QWidget* parent);

signals:
    void firstStepsWanted();
    void keysWanted();

private:
    void showManual();

    QPointer<QDialog> manual_;
};

} // namespace sonomorph::ui
