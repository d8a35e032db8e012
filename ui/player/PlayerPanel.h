#pragma once

#include "ui/delivery/Handoff.h"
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
    PlayerPanel(Transport& transport, QAction* render, QWidget* parent = nullptr);

    QMenu* menu() const { return menu_; }
    QAction* stopAction() const { return stop_; }
    QList<QAction*> switches() const { return {autoPlay_, matchLoudness_, keepMode_}; }
    bool isIdle() const;

    /// Loads a sound, and plays it if `wantsToPlay` and auto-play is on.
    void showSound(const Focus& focus, bool wantsToPlay);
    void updateSound(const Focus& focus);

    /// The saved region is restored when its sound is loaded again.
    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

signals:
    /// Play was requested with no sound loaded.
    void soundWanted();
    void likeWanted(const sonomorph::db::Example& example);
    void handoffWanted(sonomorph::ui::Handoff::Way way);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void addTransportCommands();
    void addModeCommands();
    void addRegionCommands();
    void addViewCommands();
    QLayout* makeControls(QAction* render);
    void fitControls();
    void applyMode();
    void listOutputs();
    void showTime();

    Transport& transport_;
    SoundView* view_;
    QMenu* menu_;
    QMenu* outputMenu_;
    QDoubleSpinBox* pitch_;
    QSlider* volume_;
    QLabel* time_;
    QLabel* silence_;
    std::array<QWidget*, 2> dispensable_{};
    QAction* play_ = nullptr;
    QAction* stop_ = nullptr;
    QAction* previousEvent_ = nullptr;
    QAction* nextEvent_ = nullptr;
    QAction* loop_ = nullptr;
    QAction* reverse_ = nullptr;
    QAction* matchLoudness_ = nullptr;
    QAction* autoPlay_ = nullptr;
    QAction* keepMode_ = nullptr;
    QAction* likeRegion_ = nullptr;
    QAction* copyClip_ = nullptr;
    std::optional<QPoint> grippedAt_;
    bool isSoundAwaited_ = false; ///< the next sound plays even without auto-play
    std::optional<std::pair<std::uint64_t, TimeSpan>> earlierRegion_; ///< with its audio's hash
};

} // namespace sonomorph::ui
