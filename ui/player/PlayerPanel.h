#pragma once

#include "ui/player/Handoff.h"
#include "ui/player/Transport.h"

#include <QWidget>

class QDoubleSpinBox;
class QLabel;
class QMenu;
class QSlider;

namespace sonomorph::ui {

class SoundView;

/// The player's controls, its menu and its picture.
class PlayerPanel : public QWidget {
    Q_OBJECT

public:
    PlayerPanel(Transport& transport, Handoff& handoff, QWidget* parent = nullptr);

    QMenu* menu() const { return menu_; }

    /// Loads a sound, and plays it if it is wanted and auto-play is on.
    void showSound(const Focus& focus, bool wantsToHear);
    void updateSound(const Focus& focus);

    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

signals:
    void likeWanted(const sonomorph::db::Example& example);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addTransportCommands();
    void addModeCommands();
    void addRegionCommands();
    void addViewCommands();
    QLayout* makeControls();
    QAction* command(const char* name) const;
    void applyMode();
    void listOutputs();
    void showTime();
    void hand(Handoff::Way way);

    Transport& transport_;
    Handoff& handoff_;
    SoundView* view_;
    QMenu* menu_;
    QMenu* outputMenu_;
    QDoubleSpinBox* pitch_;
    QSlider* volume_;
    QLabel* time_;
    QLabel* silence_;
    std::optional<QPoint> grippedAt_;
};

} // namespace sonomorph::ui
