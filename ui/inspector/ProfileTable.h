#pragma once

#include "db/store/facts/Annotations.h"
#include "ui/session/Records.h"

#include <QWidget>

class QLabel;
class QToolButton;

namespace sonomorph::ui {

/// A sound's class and confidence in each profile. Each class is a menu in which to correct it.
class ProfileTable : public QWidget {
    Q_OBJECT

public:
    explicit ProfileTable(QWidget* parent = nullptr);

    /// The focus must hold a sound.
    void showSound(const Focus& focus);

signals:
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);

private:
    struct Line {
        QLabel* name = nullptr;
        QToolButton* verdict = nullptr;
        QLabel* match = nullptr;
    };

    const db::Correction* correctionOf(morphology::Profile profile) const;
    void fillMenu(morphology::Profile profile);

    Focus focus_;
    morphology::PerProfile<Line> lines_;
};

} // namespace sonomorph::ui
