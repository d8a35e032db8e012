#pragma once

#include "ui/player/SoundScene.h"

#include <QWidget>

namespace sonomorph::ui {

/// The zoomable picture of the sound in the player, with its playhead and region.
class SoundView : public QWidget {
    Q_OBJECT

public:
    explicit SoundView(QWidget* parent = nullptr);

    void showSound(const Focus& focus);
    /// For another part or a newer record of the same sound.
    void updateSound(const Focus& focus);
    void showRegion(std::optional<TimeSpan> region);
    void showSoloing(const Soloing& soloing);
    /// Scrolls if the playhead leaves the view.
    void showPosition(double timeS);

    /// Above 1 zooms in, around the playhead.
    void zoom(double factor) { zoomAround(factor, positionS_); }
    void setView(TimeSpan view);
    TimeSpan view() const { return view_; }
    const SoundScene& scene() const { return scene_; }

    bool isIdle() const { return wholes_.isIdle() && details_.isIdle() && curves_.isIdle(); }
    QSize minimumSizeHint() const override { return {200, 110}; }

signals:
    void clicked(double timeS);
    void doubleClicked(double timeS);
    void regionDrawn(sonomorph::TimeSpan region);
    void dragWanted();
    void switched(std::size_t channel, sonomorph::ui::Lanes::Switch which);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    enum class Gesture { None, Pressed, Selecting };

    double durationS() const { return scene_.focus.sound->analysis.durationS; }
    Timeline timeline() const { return {view_, static_cast<double>(width())}; }
    double timeAt(double x) const;
    std::optional<double> oppositeEdge(double x) const;
    bool isInRegion(double x) const;
    bool pressSwitch(QPointF point);
    void revealPart();
    void zoomAround(double factor, double timeS);
    void requestPicture(bool isWhole);
    void requestCurves();
    void repaintScene();

    SoundScene scene_;
    TimeSpan view_;
    std::optional<TimeSpan> region_;
    double positionS_ = 0;
    QPixmap backdrop_; ///< cached rendering of the scene; null when stale
    Gesture gesture_ = Gesture::None;
    double pressedX_ = 0;
    double anchorS_ = 0;
    std::uint64_t turn_ = 0; ///< counts loaded sounds, to discard stale replies
    // Three threads, so that reading a long file in full delays neither a zoom nor the curves.
    JobThread wholes_;
    JobThread details_;
    JobThread curves_;
};

} // namespace sonomorph::ui
