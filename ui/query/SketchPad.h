#pragma once

#include "core/analysis/similarity/Sketch.h"

#include <QWidget>

namespace sonomorph::ui {

/// A canvas for drawing curves of level, pitch and brightness. A stroke of any width is stretched
/// over the whole sound.
class SketchPad : public QWidget {
    Q_OBJECT

public:
    explicit SketchPad(QWidget* parent = nullptr);

    void setSketch(const similarity::Sketch& sketch);
    /// Which curve the next stroke draws.
    void setTrack(morphology::Track track);

    QSize sizeHint() const override { return {200, 100}; }
    QSize minimumSizeHint() const override { return {100, 80}; }

signals:
    void drawn(const sonomorph::similarity::Sketch& sketch);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QRectF field() const;
    QPolygonF lineOf(const std::vector<float>& curve) const;
    const std::vector<float>& curve() const { return sketch_[track_]; }
    void offer(std::vector<float> curve);

    similarity::Sketch sketch_;
    morphology::Track track_ = morphology::Track::Level;
    QPolygonF stroke_;
    std::size_t handle_ = 0; ///< the control point that the keyboard moves
};

} // namespace sonomorph::ui
