#pragma once

#include "ui/imitate/Imitator.h"

#include <QWidget>

class QLabel;
class QMenu;

namespace sonomorph::ui {

class ChipBar;
class ImitationView;
class Transport;

/// Shows an imitation while it is recorded and for as long as it is in the query, and holds the
/// commands that record and replay one.
class ImitationStrip : public QWidget {
    Q_OBJECT

public:
    /// Adds its commands to `menu`.
    ImitationStrip(Imitator& imitator, Transport& transport, QMenu& menu,
                   QWidget* parent = nullptr);

    QAction* imitateAction() const { return imitate_; }

signals:
    /// Asks to filter the results by a class that was detected in the imitation.
    void classChosen(sonomorph::morphology::Profile profile,
                     sonomorph::morphology::ClassIndex classIndex);

private:
    void addCommands(QMenu& menu);
    void showState();
    void showImitation(const RecordedImitation& imitation);

    Imitator& imitator_;
    Transport& transport_;
    QAction* imitate_ = nullptr;
    QAction* replay_ = nullptr;
    QLabel* heading_;
    QLabel* hint_;
    ChipBar* heard_;
    ImitationView* view_;
    QWidget* replayButton_ = nullptr;
};

} // namespace sonomorph::ui
