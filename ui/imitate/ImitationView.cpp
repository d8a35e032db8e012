#include "ui/imitate/ImitationView.h"

#include "core/signal/dsp/Statistics.h"
#include "ui/style/Theme.h"

#include <QPainter>

#include <cmath>

namespace sonomorph::ui {

ImitationView::ImitationView(QWidget* parent) : QWidget(parent) {
    setObjectName("takeView");
    setAccessibleName(tr("Level and pitch of the imitation"));
    setToolTip(tr("The area is the level, and the line the pitch."));
    setMinimumSize(120, 58);
}

void ImitationView::showCurves(const analysis::Curves& curves, TimeSpan view) {
    curves_ = curves;
    view_ = view;
    update();
}

void ImitationView::showPosition(std::optional<double> positionS) {
    positionS_ = positionS;
    update();
}

void ImitationView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours().canvas);
    painter.drawRoundedRect(rect(), 5, 5);
    if (!curves_.levelDb.empty()) {
        paintLevel(painter);
    }
    if (!curves_.melodyHz.empty()) {
        paintPitch(painter);
    }
    if (positionS_) {
        painter.setPen(colours().text);
        painter.drawLine(QLineF(xAt(*positionS_), 0, xAt(*positionS_), height()));
    }
}

QRectF ImitationView::field() const {
    return QRectF(rect()).adjusted(6, 5, -6, -5);
}

double ImitationView::xAt(double timeS) const {
    return field().left() + field().width() * (timeS - view_.startS) / view_.lengthS();
}

/// Scales to the peak, but to at least -25 dB (a quiet voice), so that room noise is drawn low.
void ImitationView::paintLevel(QPainter& painter) const {
    constexpr float rangeDb = 45;
    const float topDb =
        std::max(std::ranges::max(curves_.levelDb, {}, &analysis::CurvePoint::value).value, -25.0F);
    const QRectF box = field();
    QPolygonF line;
    for (const auto& [timeS, db] : curves_.levelDb) {
        line << QPointF(xAt(timeS),
                        box.top() + box.height() * std::min((topDb - db) / rangeDb, 1.0F));
    }
    const QColor& colour = colours().profile[morphology::Profile::Dynamic];
    painter.setPen(QPen(colour, 1.5));
    painter.drawPolyline(line);
    line << QPointF(line.back().x(), box.bottom()) << QPointF(line.front().x(), box.bottom());
    painter.setPen(Qt::NoPen);
    painter.setBrush(translucent(colour, 0.18F));
    painter.drawPolygon(line);
}

/// The axis spans at least an octave, so a held note looks flat. Rests and leaps break the line.
void ImitationView::paintPitch(QPainter& painter) const {
    const std::vector<analysis::CurvePoint>& points = curves_.melodyHz;
    std::vector<float> octaves(points.size());
    std::ranges::transform(points, octaves.begin(), [](const analysis::CurvePoint& point) {
        return std::log2(point.value);
    });
    const float low = dsp::quantile(octaves, 0.05F);
    const float high = dsp::quantile(octaves, 0.95F);
    const float range = std::max(1.25F * (high - low), 1.0F);
    const auto placeOf = [&](std::size_t index) {
        return QPointF(xAt(points[index].timeS),
                       field().center().y() -
                           field().height() * (octaves[index] - (low + high) / 2) / range);
    };
    const double longestStepS = std::max(0.1, view_.lengthS() / 20);
    painter.setPen(
        QPen(colours().profile[morphology::Profile::Melodic], 2, Qt::SolidLine, Qt::RoundCap));
    for (std::size_t index = 1; index < points.size(); ++index) {
        if (points[index].timeS - points[index - 1].timeS < longestStepS &&
            std::abs(octaves[index] - octaves[index - 1]) < range / 2) {
            painter.drawLine(placeOf(index - 1), placeOf(index));
        }
    }
}

} // namespace sonomorph::ui
