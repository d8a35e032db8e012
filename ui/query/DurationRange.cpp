#include "ui/query/DurationRange.h"

#include "ui/style/Theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr double marginPx = 3;

double edgeS(int edge) {
    return db::durationBinStartS(static_cast<std::size_t>(edge));
}

/// A duration's position on the logarithmic axis, in bins.
double placeOf(double seconds) {
    return std::log(std::max(seconds, 1e-6) / edgeS(1)) / std::log(edgeS(2) / edgeS(1)) + 1;
}

} // namespace

DurationRange::DurationRange(QWidget* parent) : QWidget(parent) {
    setObjectName("durationRange");
    setAccessibleName(tr("Range of durations"));
    setToolTip(tr("Drag over the durations to keep; click to clear.\n"
                  "Left and Right move the shortest, with Shift the longest."));
    setFocusPolicy(Qt::TabFocus);
    setCursor(Qt::SizeHorCursor);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
}

void DurationRange::setRange(std::optional<double> minS, std::optional<double> maxS) {
    low_ = minS ? std::clamp(qRound(placeOf(*minS)), 0, edgeCount - 1) : 0;
    high_ = maxS ? std::clamp(qRound(placeOf(*maxS)), low_ + 1, edgeCount) : edgeCount;
    update();
}

void DurationRange::setCounts(const std::array<std::size_t, db::durationBinCount>& counts) {
    counts_ = counts;
    update();
}

void DurationRange::paintEvent(QPaintEvent* /*event*/) {
    const Colours& theme = colours();
    const QColor& own = theme.profile[morphology::Profile::Duration];
    QPainter painter(this);
    const double floor = height() - 13;
    const double most = static_cast<double>(std::max<std::size_t>(std::ranges::max(counts_), 1));
    for (int bin = 0; bin < edgeCount; ++bin) {
        // A square-root scale keeps small counts visible beside large ones.
        const double share =
            std::sqrt(static_cast<double>(counts_[static_cast<std::size_t>(bin)]) / most);
        const double top = floor - 1 - share * (floor - 3);
        painter.fillRect(QRectF(edgeX(bin), top, edgeX(1) - edgeX(0) - 1, floor - top),
                         bin >= low_ && bin < high_ ? own : theme.hover);
    }
    if (low_ > 0 || high_ < edgeCount || hasFocus()) {
        for (const int edge : {low_, high_}) {
            painter.fillRect(QRectF(edgeX(edge) - 1.5, 0, 2, floor),
                             hasFocus() ? theme.accent : theme.text);
        }
    }
    QFont small = font();
    small.setPixelSize(9);
    painter.setFont(small);
    painter.setPen(theme.faint);
    for (const auto& [seconds, label] :
         {std::pair{0.1, tr("100 ms")}, std::pair{1.0, tr("1 s")}, std::pair{10.0, tr("10 s")},
          std::pair{60.0, tr("1 min")}}) {
        painter.drawText(QRectF(edgeX(qRound(placeOf(seconds))) - 30, floor, 60, 13),
                         Qt::AlignCenter, label);
    }
}

void DurationRange::mousePressEvent(QMouseEvent* event) {
    const int edge = edgeAt(event->position().x());
    const bool isSet = low_ > 0 || high_ < edgeCount;
    anchor_ = edge;
    if (isSet && std::abs(edge - low_) <= 1) {
        anchor_ = high_;
    } else if (isSet && std::abs(edge - high_) <= 1) {
        anchor_ = low_;
    }
    hasDragged_ = false;
}

void DurationRange::mouseMoveEvent(QMouseEvent* event) {
    const int edge = edgeAt(event->position().x());
    if (edge != anchor_) {
        hasDragged_ = true;
        choose(std::min(edge, anchor_), std::max(edge, anchor_));
    }
}

void DurationRange::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (!hasDragged_) {
        choose(0, edgeCount);
    }
}

void DurationRange::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace) {
        choose(0, edgeCount);
        return;
    }
    if (event->key() != Qt::Key_Left && event->key() != Qt::Key_Right) {
        QWidget::keyPressEvent(event);
        return;
    }
    const int step = event->key() == Qt::Key_Left ? -1 : 1;
    if (event->modifiers().testFlag(Qt::ShiftModifier)) {
        choose(low_, std::clamp(high_ + step, low_ + 1, edgeCount));
    } else {
        choose(std::clamp(low_ + step, 0, high_ - 1), high_);
    }
}

double DurationRange::edgeX(int edge) const {
    return marginPx + (width() - 2 * marginPx) * edge / edgeCount;
}

int DurationRange::edgeAt(double x) const {
    return std::clamp(qRound((x - marginPx) / (edgeX(1) - edgeX(0))), 0, edgeCount);
}

void DurationRange::choose(int low, int high) {
    emit chosen(low > 0 ? std::optional(edgeS(low)) : std::nullopt,
                high < edgeCount ? std::optional(edgeS(high)) : std::nullopt);
}

} // namespace sonomorph::ui
