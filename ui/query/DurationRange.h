#pragma once

#include "db/search/query/Results.h"

#include <QWidget>

namespace sonomorph::ui {

/// A histogram of durations, over which a range is dragged.
class DurationRange : public QWidget {
    Q_OBJECT

public:
    explicit DurationRange(QWidget* parent = nullptr);

    void setRange(std::optional<double> minS, std::optional<double> maxS);
    void setCounts(const std::array<std::size_t, db::durationBinCount>& counts);

    QSize sizeHint() const override { return {200, 44}; }

signals:
    void chosen(std::optional<double> minS, std::optional<double> maxS);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    static constexpr int edgeCount = static_cast<int>(db::durationBinCount);

    double edgeX(int edge) const;
    int edgeAt(double x) const;
    void choose(int low, int high);

    std::array<std::size_t, db::durationBinCount> counts_{};
    // Indices of bin edges. The outermost edges mean no limit.
    int low_ = 0;
    int high_ = edgeCount;
    int anchor_ = 0; ///< the end that a drag leaves in place
    bool hasDragged_ = false;
};

} // namespace sonomorph::ui
