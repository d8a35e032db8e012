#include "ui/player/SoundView.h"

#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr double shortestViewS = 0.01;
constexpr double gripPx = 5;

} // namespace

SoundView::SoundView(QWidget* parent) : QWidget(parent) {
    setObjectName("soundView");
    setAccessibleName(tr("Waveform and spectrogram"));
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus); // so that a click takes keyboard focus from the search box
}

void SoundView::showSound(const Focus& focus) {
    scene_ = {.focus = focus, .soloing = scene_.soloing};
    ++turn_;
    gesture_ = Gesture::None;
    if (focus.sound) {
        view_ = {0, std::max(durationS(), 1e-6)};
        requestPicture(true);
        requestCurves();
        revealPart();
    }
    repaintScene();
}

void SoundView::updateSound(const Focus& focus) {
    const Focus before = std::exchange(scene_.focus, focus);
    if (focus.sound->presence != before.sound->presence ||
        focus.sound->files() != before.sound->files()) {
        showSound(focus);
    } else if (focus.part != before.part) {
        scene_.curves = {};
        requestCurves();
        revealPart();
        repaintScene();
    }
}

void SoundView::showRegion(std::optional<TimeSpan> region) {
    region_ = region;
    update();
}

void SoundView::showSoloing(const Soloing& soloing) {
    if (std::exchange(scene_.soloing, soloing) != soloing && scene_.focus.sound) {
        scene_.detail = nullptr;
        requestPicture(true);
        requestPicture(false);
        repaintScene();
    }
}

void SoundView::showPosition(double timeS) {
    const auto isInView = [this](double atS) { return atS >= view_.startS && atS <= view_.endS; };
    const double beforeS = std::exchange(positionS_, timeS);
    if (!scene_.focus.sound) {
        return;
    }
    if (isInView(beforeS) && !isInView(timeS) && gesture_ == Gesture::None) {
        const double startS = timeS - view_.lengthS() * (timeS > beforeS ? 0.05 : 0.5);
        setView({startS, startS + view_.lengthS()});
    }
    for (const double atS : {beforeS, timeS}) {
        if (isInView(atS)) {
            update(qRound(timeline().xOf(atS)) - 3, 0, 7, height());
        }
    }
}

void SoundView::setView(TimeSpan view) {
    if (!scene_.focus.sound || durationS() <= shortestViewS) {
        return;
    }
    const double lengthS = std::clamp(view.lengthS(), shortestViewS, durationS());
    const double startS = std::clamp(view.startS, 0.0, durationS() - lengthS);
    if (view_ != TimeSpan{startS, startS + lengthS}) {
        view_ = {startS, startS + lengthS};
        scene_.detail = lengthS < durationS() ? scene_.detail : nullptr;
        requestPicture(false);
        repaintScene();
    }
}

void SoundView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (!scene_.focus.sound) {
        painter.fillRect(rect(), colours().canvas);
        painter.setPen(colours().faint);
        painter.drawText(rect(), Qt::AlignCenter,
                         tr("Select a sound to hear it. Drop any sound here to find its like."));
        return;
    }
    if (backdrop_.size() != size() * devicePixelRatioF()) {
        backdrop_ = QPixmap(size() * devicePixelRatioF());
        backdrop_.setDevicePixelRatio(devicePixelRatioF());
        backdrop_.fill(colours().panel);
        QPainter scenery(&backdrop_);
        paintScene(scenery, size(), scene_, view_);
    }
    painter.drawPixmap(0, 0, backdrop_);

    const auto xOf = [this](double timeS) {
        return std::clamp(timeline().xOf(timeS), -4.0, width() + 4.0);
    };
    if (region_) {
        const QRectF box(QPointF(xOf(region_->startS), 0),
                         QPointF(xOf(region_->endS), height() - 1));
        painter.fillRect(box, translucent(colours().faint, 0.25F));
        painter.setPen(colours().faint);
        painter.drawRect(box);
    }
    painter.fillRect(QRectF(xOf(positionS_) - 1, 0, 3, height()),
                     translucent(colours().canvas, 0.6F));
    painter.fillRect(QRectF(xOf(positionS_), 0, 1, height()), colours().text);
    if (view_.lengthS() < durationS()) {
        painter.fillRect(QRectF(width() * view_.startS / durationS(), height() - 3,
                                std::max(6.0, width() * view_.lengthS() / durationS()), 3),
                         colours().accent);
    }
}

void SoundView::resizeEvent(QResizeEvent* /*event*/) {
    if (scene_.focus.sound) {
        requestPicture(false);
    }
}

void SoundView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        repaintScene();
    }
    QWidget::changeEvent(event);
}

void SoundView::mousePressEvent(QMouseEvent* event) {
    if (scene_.focus.sound && event->button() == Qt::LeftButton &&
        !pressSwitch(event->position())) {
        pressedX_ = event->position().x();
        anchorS_ = oppositeEdge(pressedX_).value_or(timeAt(pressedX_));
        gesture_ = Gesture::Pressed;
    }
}

void SoundView::mouseMoveEvent(QMouseEvent* event) {
    const double x = event->position().x();
    if (gesture_ == Gesture::Pressed && std::abs(x - pressedX_) > gripPx) {
        gesture_ = isInRegion(pressedX_) ? Gesture::None : Gesture::Selecting;
    } else if (gesture_ == Gesture::Pressed && isInRegion(pressedX_) &&
               !rect().contains(event->pos())) {
        gesture_ = Gesture::None;
    } else if (gesture_ == Gesture::None) {
        const Qt::CursorShape inside = isInRegion(x) ? Qt::OpenHandCursor : Qt::IBeamCursor;
        const Qt::CursorShape onSound = oppositeEdge(x) ? Qt::SizeHorCursor : inside;
        setCursor(scene_.lanesIn(size()).switchAt(event->position()) ? Qt::PointingHandCursor
                                                                     : onSound);
        return;
    }
    if (gesture_ == Gesture::None) {
        emit dragWanted();
    } else if (gesture_ == Gesture::Selecting) {
        showRegion(TimeSpan{std::min(anchorS_, timeAt(x)), std::max(anchorS_, timeAt(x))});
    }
}

void SoundView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    const Gesture gesture = std::exchange(gesture_, Gesture::None);
    if (gesture == Gesture::Selecting && region_) {
        emit regionDrawn(*region_);
    } else if (gesture == Gesture::Pressed) {
        emit clicked(timeAt(pressedX_));
    }
}

void SoundView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (scene_.focus.sound && !pressSwitch(event->position())) {
        emit doubleClicked(timeAt(event->position().x()));
    }
}

void SoundView::wheelEvent(QWheelEvent* event) {
    if (!scene_.focus.sound) {
        return;
    }
    const QPoint turn = event->angleDelta();
    if (event->modifiers().testFlag(Qt::ShiftModifier) || std::abs(turn.x()) > std::abs(turn.y())) {
        const double shiftS = -(turn.x() + turn.y()) / 1200.0 * view_.lengthS();
        setView({view_.startS + shiftS, view_.endS + shiftS});
    } else {
        zoomAround(std::exp2(turn.y() / 300.0), timeAt(event->position().x()));
    }
}

double SoundView::timeAt(double x) const {
    return std::clamp(timeline().timeAt(x), 0.0, durationS());
}

/// If `x` is on an edge of the region, the time of its other edge.
std::optional<double> SoundView::oppositeEdge(double x) const {
    if (region_ && std::abs(timeline().xOf(region_->startS) - x) <= gripPx) {
        return region_->endS;
    }
    if (region_ && std::abs(timeline().xOf(region_->endS) - x) <= gripPx) {
        return region_->startS;
    }
    return std::nullopt;
}

bool SoundView::isInRegion(double x) const {
    return region_ && x > timeline().xOf(region_->startS) + gripPx &&
           x < timeline().xOf(region_->endS) - gripPx;
}

bool SoundView::pressSwitch(QPointF point) {
    const std::optional<std::pair<std::size_t, Lanes::Switch>> found =
        scene_.lanesIn(size()).switchAt(point);
    if (found) {
        emit switched(found->first, found->second);
    }
    return found.has_value();
}

/// Zooms to an event that is out of view, or too small to make out in a long file.
void SoundView::revealPart() {
    const TimeSpan part = scene_.focus.shownPart().span;
    const bool isPlain = part.lengthS() > view_.lengthS() / 40 && part.startS >= view_.startS &&
                         part.endS <= view_.endS;
    if (scene_.focus.part != db::wholePart && !isPlain) {
        const double marginS = std::max(2 * part.lengthS(), 1.0);
        setView({part.startS - marginS, part.endS + marginS});
    }
}

void SoundView::zoomAround(double factor, double timeS) {
    const double lengthS = std::max(view_.lengthS() / factor, shortestViewS);
    const double startS = timeS - (timeS - view_.startS) * lengthS / view_.lengthS();
    setView({startS, startS + lengthS});
}

void SoundView::requestPicture(bool isWhole) {
    const std::size_t columns = static_cast<std::size_t>(width() * devicePixelRatioF());
    if (!isWhole && view_.lengthS() >= durationS() &&
        (!scene_.whole || scene_.whole->picture.width >= columns)) {
        return;
    }
    const auto show = [this, isWhole, turn = turn_](const Picture& picture) -> JobThread::Reply {
        return [this, isWhole, turn, image = std::make_shared<SoundImage>(picture)] {
            if (turn == turn_) {
                (isWhole ? scene_.whole : scene_.detail) = image;
                repaintScene();
            }
        };
    };
    JobThread& jobs = isWhole ? wholes_ : details_;
    const auto job = [this, &jobs, show, columns, turn = turn_, files = scene_.focus.sound->files(),
                      heard = scene_.soloing.heard(scene_.focus.channelCount()),
                      span = isWhole ? TimeSpan{0, std::max(durationS(), 1e-6)}
                                     : view_](const std::stop_token& stop) -> JobThread::Reply {
        const Result<Picture> picture =
            takePicture(files, span, heard, std::max<std::size_t>(columns, 1), stop,
                        [&](const Picture& part) { jobs.deliver(show(part)); });
        if (picture) {
            return stop.stop_requested() ? nullptr : show(*picture);
        }
        return [this, turn, reason = toQString(picture.failure().reason)] {
            if (turn == turn_) {
                scene_.failure = tr("This file cannot be read now: %1").arg(reason);
                repaintScene();
            }
        };
    };
    jobs.postLatest(0, job);
}

void SoundView::requestCurves() {
    curves_.postLatest(0, [this, turn = turn_, focus = scene_.focus](const std::stop_token& stop) {
        return [this, turn, stop,
                curves = traceFile(focus.sound->files(), focus.shownPart().span, stop)] {
            if (turn == turn_ && !stop.stop_requested()) {
                scene_.curves = curves;
                repaintScene();
            }
        };
    });
}

void SoundView::repaintScene() {
    backdrop_ = {};
    update();
}

} // namespace sonomorph::ui
