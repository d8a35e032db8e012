#include "ui/map/MapView.h"

#include "ui/style/Icons.h"
#include "ui/style/Theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostIcons = 1200;
constexpr double reachPx = 12;

} // namespace

QColor classColour(morphology::ClassIndex classIndex) {
    constexpr std::array<morphology::Profile, morphology::maxClassCount> lenders{
        morphology::Profile::Dynamic, morphology::Profile::Melodic,  morphology::Profile::Iteration,
        morphology::Profile::Attack,  morphology::Profile::Tonality, morphology::Profile::Kind};
    return colours().profile[lenders[classIndex]];
}

MapView::MapView(QWidget* parent) : QWidget(parent) {
    setObjectName("map");
    setAccessibleName(tr("Map of the results"));
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    dwell_.setSingleShot(true);
    dwell_.setInterval(std::chrono::milliseconds(50));
    connect(&dwell_, &QTimer::timeout, this, [this] {
        if (hovered_) {
            emit hovered(*hovered_);
        }
    });
}

void MapView::showPoints(std::vector<MapPoint> points, morphology::Profile profile,
                         std::vector<std::optional<morphology::ClassIndex>> classes) {
    points_ = std::move(points);
    profile_ = profile;
    classes_ = std::move(classes);
    hovered_.reset();
    showSelection({});
}

void MapView::showSelection(const std::vector<int>& points) {
    selection_ = points;
    repaintPoints();
}

void MapView::resetZoom() {
    window_ = {0, 0, 1, 1};
    repaintPoints();
}

QPointF MapView::placeOf(std::size_t point) const {
    const QRectF box = field();
    return {box.left() + (points_[point].x - window_.left()) / window_.width() * box.width(),
            box.top() + (points_[point].y - window_.top()) / window_.height() * box.height()};
}

void MapView::paintEvent(QPaintEvent* /*event*/) {
    if (picture_.size() != size() * devicePixelRatioF()) {
        paintPoints();
    }
    QPainter painter(this);
    painter.drawImage(0, 0, picture_);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colours().text, 1.5));
    if (hovered_) {
        painter.drawEllipse(placeOf(static_cast<std::size_t>(*hovered_)), reachPx, reachPx);
    }
    painter.setPen(QPen(colours().text, 1, Qt::DashLine));
    painter.setBrush(translucent(colours().accent, 0.15F));
    painter.drawPolygon(lasso_);
}

void MapView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        repaintPoints();
    }
    QWidget::changeEvent(event);
}

void MapView::mousePressEvent(QMouseEvent* event) {
    lastPlace_ = event->position();
    if (event->button() == Qt::LeftButton && !event->modifiers().testFlag(Qt::ShiftModifier)) {
        lasso_ = QPolygonF({event->position()});
    }
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF moved = event->position() - std::exchange(lastPlace_, event->position());
    if (!lasso_.isEmpty()) {
        lasso_ << event->position();
        update();
    } else if (event->buttons().testAnyFlags(Qt::LeftButton | Qt::MiddleButton)) {
        window_.translate(-moved.x() / field().width() * window_.width(),
                          -moved.y() / field().height() * window_.height());
        repaintPoints();
    } else if (const std::optional<int> point = pointNear(event->position()); point != hovered_) {
        hovered_ = point;
        dwell_.start();
        update();
    }
}

void MapView::mouseReleaseEvent(QMouseEvent* event) {
    const QPolygonF lasso = std::exchange(lasso_, {});
    if (lasso.isEmpty()) {
        return;
    }
    update();
    const QRectF bounds = lasso.boundingRect();
    const std::optional<int> point = pointNear(event->position());
    if (point && bounds.width() + bounds.height() < 8) {
        emit clicked(*point);
        return;
    }
    // Rasterises the lasso into a mask, so that each point's test costs O(1) however long it is.
    QImage mask(size(), QImage::Format_Alpha8);
    mask.fill(0);
    QPainter painter(&mask);
    painter.setPen(Qt::NoPen);
    painter.setBrush(Qt::black);
    painter.drawPolygon(lasso, Qt::WindingFill);
    painter.end();
    std::vector<int> inside;
    for (std::size_t at = 0; at < points_.size(); ++at) {
        const QPoint place = placeOf(at).toPoint();
        if (mask.valid(place) && mask.constScanLine(place.y())[place.x()] != 0) {
            inside.push_back(static_cast<int>(at));
        }
    }
    emit lassoed(inside);
}

void MapView::wheelEvent(QWheelEvent* event) {
    const double side =
        std::clamp(window_.width() * std::exp2(-event->angleDelta().y() / 300.0), 0.002, 1.0);
    const QPointF share((event->position().x() - field().left()) / field().width(),
                        (event->position().y() - field().top()) / field().height());
    window_ = side < 1
                  ? QRectF(window_.topLeft() + share * (window_.width() - side), QSizeF(side, side))
                  : QRectF(0, 0, 1, 1);
    repaintPoints();
}

/// The arrow keys go to the nearest point in their direction.
void MapView::keyPressEvent(QKeyEvent* event) {
    const auto along = [event](int forward, int back) {
        return (event->key() == forward ? 1.0 : 0.0) - (event->key() == back ? 1.0 : 0.0);
    };
    const QPointF way(along(Qt::Key_Right, Qt::Key_Left), along(Qt::Key_Down, Qt::Key_Up));
    if (way.isNull()) {
        QWidget::keyPressEvent(event);
        return;
    }
    const QPointF from = selection_.empty() ? field().center() - way * width()
                                            : placeOf(static_cast<std::size_t>(selection_.front()));
    std::optional<int> best;
    double least = INFINITY;
    for (std::size_t at = 0; at < points_.size(); ++at) {
        const QPointF offset = placeOf(at) - from;
        const double ahead = QPointF::dotProduct(offset, way);
        const double cost = ahead + 3 * (offset - way * ahead).manhattanLength();
        if (ahead > 0 && cost < least) {
            least = cost;
            best = static_cast<int>(at);
        }
    }
    if (best) {
        emit clicked(*best);
    }
}

void MapView::leaveEvent(QEvent* /*event*/) {
    hovered_.reset();
    update();
    emit pointerLeft();
}

QRectF MapView::field() const {
    return {20, 20, width() - 40.0, height() - 40.0};
}

std::optional<int> MapView::pointNear(QPointF place) const {
    std::optional<int> best;
    double least = reachPx * reachPx;
    for (std::size_t at = 0; at < points_.size(); ++at) {
        const QPointF offset = placeOf(at) - place;
        if (QPointF::dotProduct(offset, offset) < least) {
            least = QPointF::dotProduct(offset, offset);
            best = static_cast<int>(at);
        }
    }
    return best;
}

void MapView::paintPoints() {
    picture_ = QImage(size() * devicePixelRatioF(), QImage::Format_RGB32);
    picture_.setDevicePixelRatio(devicePixelRatioF());
    picture_.fill(colours().canvas);
    std::vector<std::size_t> visible;
    for (std::size_t at = 0; at < points_.size(); ++at) {
        if (QRectF(rect()).contains(placeOf(at))) {
            visible.push_back(at);
        }
    }
    if (visible.size() > mostIcons) {
        paintDots(visible);
    }
    QPainter painter(&picture_);
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t index = 0; index < visible.size() && visible.size() <= mostIcons; ++index) {
        const std::optional<morphology::ClassIndex>& classIndex = classes_[visible[index]];
        const QRect box(placeOf(visible[index]).toPoint() - QPoint(8, 6), QSize(16, 12));
        paintIcon(painter, box, classIndex ? iconName(profile_, *classIndex) : "actions/close",
                  classIndex ? classColour(*classIndex) : colours().wave);
    }
    painter.setPen(QPen(colours().text, 1.5));
    const double radius = visible.size() > mostIcons ? 4 : 10;
    for (const int point : selection_) {
        if (selection_.size() <= mostIcons || visible.size() <= mostIcons) {
            const QPointF place = placeOf(static_cast<std::size_t>(point));
            if (QRectF(rect()).contains(place)) {
                painter.drawEllipse(place, radius, radius);
            }
        }
    }
}

/// Writes pixels directly, which is many times faster than QPainter.
void MapView::paintDots(const std::vector<std::size_t>& visible) {
    std::array<QRgb, morphology::maxClassCount + 1> palette{};
    for (morphology::ClassIndex index = 0; index < morphology::maxClassCount; ++index) {
        palette[index] = classColour(index).rgb();
    }
    palette.back() = colours().wave.rgb();
    const QRgb selectedColour = colours().text.rgb();
    const double scale = picture_.devicePixelRatio();
    const int side = qRound((visible.size() > 20000 ? 2 : 4) * scale);
    for (const std::size_t at : visible) {
        const QPoint corner = (placeOf(at) * scale).toPoint() - QPoint(side / 2, side / 2);
        const QRect dot = QRect(corner, QSize(side, side)) & picture_.rect();
        const QRgb colour = std::ranges::binary_search(selection_, static_cast<int>(at))
                                ? selectedColour
                                : palette[classes_[at].value_or(morphology::maxClassCount)];
        for (int y = dot.top(); y <= dot.bottom(); ++y) {
            std::fill_n(reinterpret_cast<QRgb*>(picture_.scanLine(y)) + dot.left(), dot.width(),
                        colour);
        }
    }
}

void MapView::repaintPoints() {
    picture_ = {};
    update();
}

} // namespace sonomorph::ui
