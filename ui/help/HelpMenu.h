#pragma once

#include <QMenu>
#include <QPointer>

class QDialog;

namespace sonomorph::ui {

/// The manual, the first steps, the keyboard shortcuts and the About box.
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
