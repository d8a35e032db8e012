#pragma once

#include "core/analysis/Curves.h"

#include <QWidget>

#include <optional>

namespace sonomorph::ui {

/// The level and the pitch of an imitation, drawn as on the sketch pad.
class ImitationView : public QWidget {
    Q_OBJECT

public:
    explicit ImitationView(QWidget* parent = nullptr);

    void showCurves(const analysis::Curves& curves, TimeSpan view);
    void showPosition(std::optional<double> positionS);

    const analysis::Curves& curves() const { return curves_; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QRectF field() const;
    double xAt(double timeS) const;
    void paintLevel(QPainter& painter) const;
    void paintPitch(QPainter& painter) const;

    analysis::Curves curves_;
    TimeSpan view_{0, 1};
    std::optional<double> positionS_;
};

} // namespace sonomorph::ui
