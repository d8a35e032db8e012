#pragma once

#include "core/analysis/morphology/Profile.h"
#include "ui/map/MapLayout.h"

#include <QTimer>
#include <QWidget>

namespace sonomorph::ui {

/// The colour that tells a class from the others of its profile on the map.
QColor classColour(morphology::ClassIndex classIndex);

/// A scatter plot with hover, click, lasso, zoom and pan. Points are identified by their index.
/// They are drawn as class icons when there are few, and as dots otherwise.
class MapView : public QWidget {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);

    /// There is one class for each point. The selection is cleared.
    void showPoints(std::vector<MapPoint> points, morphology::Profile profile,
                    std::vector<std::optional<morphology::ClassIndex>> classes);
    void showSelection(const std::vector<int>& points);
    void resetZoom();

    std::size_t pointCount() const { return points_.size(); }
    QPointF placeOf(std::size_t point) const;

signals:
    /// The pointer has come to rest on a point.
    void hovered(int point);
    void pointerLeft();
    void clicked(int point);
    /// Ascending indices; empty for a click on the background.
    void lassoed(const std::vector<int>& points);

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    QRectF field() const;
    std::optional<int> pointNear(QPointF place) const;
    void paintPoints();
    void paintDots(const std::vector<std::size_t>& visible);
    void repaintPoints();

    std::vector<MapPoint> points_;
    morphology::Profile profile_ = morphology::Profile::Dynamic;
    std::vector<std::optional<morphology::ClassIndex>> classes_;
    std::vector<int> selection_;
    QRectF window_{0, 0, 1, 1}; ///< the part of the unit square in view
    QImage picture_;            ///< cached rendering; null when stale
    std::optional<int> hovered_;
    QTimer dwell_;
    QPolygonF lasso_;
    QPointF lastPlace_;
};

} // namespace sonomorph::ui
