#include "ui/query/SketchPad.h"

#include "ui/style/Theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr std::size_t sketchPoints = 33;
constexpr std::size_t handleCount = 5;
constexpr double shortestStrokePx = 8;

/// The height at which a stroke last crosses `x`, which must lie within its horizontal extent.
double heightAt(const QPolygonF& stroke, double x) {
    for (qsizetype at = stroke.size() - 1; at > 0; --at) {
        const QPointF from = stroke[at - 1];
        const QPointF to = stroke[at];
        if (from.x() != to.x() && (x - from.x()) * (x - to.x()) <= 0) {
            return std::lerp(from.y(), to.y(), (x - from.x()) / (to.x() - from.x()));
        }
    }
    return stroke.back().y();
}

/// Samples the curve at the control points that the keyboard moves.
std::vector<float> handlesOf(const std::vector<float>& curve) {
    std::vector<float> handles(handleCount, 0.5F);
    for (std::size_t index = 0; index < handleCount && !curve.empty(); ++index) {
        handles[index] = curve[index * (curve.size() - 1) / (handleCount - 1)];
    }
    return handles;
}

} // namespace

SketchPad::SketchPad(QWidget* parent) : QWidget(parent) {
    setObjectName("sketchPad");
    setAccessibleName(tr("Sketch pad"));
    setToolTip(tr("Draw a curve; click to clear it.\n"
                  "Left and Right pick a point, Up and Down move it."));
    setFocusPolicy(Qt::TabFocus);
    setCursor(Qt::CrossCursor);
}

void SketchPad::setSketch(const similarity::Sketch& sketch) {
    sketch_ = sketch;
    update();
}

void SketchPad::setTrack(morphology::Track track) {
    track_ = track;
    update();
}

void SketchPad::paintEvent(QPaintEvent* /*event*/) {
    const Colours& theme = colours();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasFocus() ? QPen(theme.accent) : Qt::NoPen);
    painter.setBrush(theme.canvas);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    if (sketch_.empty() && stroke_.isEmpty()) {
        painter.setPen(theme.faint);
        const std::array hints{tr("Draw how the level moves"), tr("Draw how the pitch moves"),
                               tr("Draw how the brightness moves")};
        painter.drawText(rect(), Qt::AlignCenter, hints[static_cast<std::size_t>(track_)]);
    }

    // As in the icons, level is an area, and the others are lines that end in a dot.
    const auto shownLine = [this](morphology::Track track) {
        return track == track_ && !stroke_.isEmpty() ? stroke_ : lineOf(sketch_[track]);
    };
    QPolygonF level = shownLine(morphology::Track::Level);
    if (!level.isEmpty()) {
        const QColor& colour = theme.profile[morphology::Profile::Dynamic];
        painter.setPen(QPen(colour, 2));
        painter.drawPolyline(level);
        level << QPointF(level.back().x(), field().bottom())
              << QPointF(level.front().x(), field().bottom());
        painter.setPen(Qt::NoPen);
        painter.setBrush(translucent(colour, 0.18F));
        painter.drawPolygon(level);
    }
    for (const auto& [track, profile] :
         {std::pair{morphology::Track::Pitch, morphology::Profile::Melodic},
          std::pair{morphology::Track::Brightness, morphology::Profile::Spectrum}}) {
        if (const QPolygonF line = shownLine(track); !line.isEmpty()) {
            painter.setPen(QPen(theme.profile[profile], 2));
            painter.setBrush(theme.profile[profile]);
            painter.drawPolyline(line);
            painter.drawEllipse(line.back(), 2.5, 2.5);
        }
    }
    if (hasFocus()) {
        painter.setPen(QPen(theme.text, 1.5));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(lineOf(handlesOf(curve()))[static_cast<qsizetype>(handle_)], 5, 5);
    }
}

void SketchPad::mousePressEvent(QMouseEvent* event) {
    stroke_.clear();
    mouseMoveEvent(event);
}

void SketchPad::mouseMoveEvent(QMouseEvent* event) {
    const QRectF box = field();
    stroke_ << QPointF(std::clamp(event->position().x(), box.left(), box.right()),
                       std::clamp(event->position().y(), box.top(), box.bottom()));
    update();
}

void SketchPad::mouseReleaseEvent(QMouseEvent* /*event*/) {
    const QRectF bounds = stroke_.boundingRect();
    std::vector<float> values;
    for (std::size_t index = 0; index < sketchPoints && bounds.width() >= shortestStrokePx;
         ++index) {
        const double x = std::lerp(bounds.left(), bounds.right(),
                                   static_cast<double>(index) / (sketchPoints - 1));
        values.push_back(
            static_cast<float>((field().bottom() - heightAt(stroke_, x)) / field().height()));
    }
    stroke_.clear();
    update();
    offer(std::move(values));
}

void SketchPad::keyPressEvent(QKeyEvent* event) {
    std::vector<float> handles = handlesOf(curve());
    switch (event->key()) {
    case Qt::Key_Left:
    case Qt::Key_Right:
        handle_ = (handle_ + (event->key() == Qt::Key_Left ? handleCount - 1 : 1)) % handleCount;
        update();
        break;
    case Qt::Key_Up:
    case Qt::Key_Down:
        handles[handle_] = std::clamp(
            handles[handle_] + (event->key() == Qt::Key_Up ? 0.125F : -0.125F), 0.0F, 1.0F);
        offer(handles);
        break;
    case Qt::Key_Delete:
    case Qt::Key_Backspace:
        offer({});
        break;
    default:
        QWidget::keyPressEvent(event);
    }
}

QRectF SketchPad::field() const {
    return QRectF(rect()).adjusted(8, 8, -8, -8);
}

QPolygonF SketchPad::lineOf(const std::vector<float>& curve) const {
    const QRectF box = field();
    QPolygonF line;
    for (std::size_t index = 0; index < curve.size() && curve.size() > 1; ++index) {
        const double share = static_cast<double>(index) / static_cast<double>(curve.size() - 1);
        line << QPointF(box.left() + share * box.width(),
                        box.bottom() - curve[index] * box.height());
    }
    return line;
}

void SketchPad::offer(std::vector<float> curve) {
    similarity::Sketch sketch = sketch_;
    sketch[track_] = std::move(curve);
    emit drawn(sketch);
}

} // namespace sonomorph::ui
