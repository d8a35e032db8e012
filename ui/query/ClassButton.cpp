#include "ui/query/ClassButton.h"

#include "ui/style/Icons.h"
#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QKeyEvent>
#include <QPainter>
#include <QScrollArea>

#include <map>

namespace sonomorph::ui {

ClassButton::ClassButton(morphology::Profile profile, morphology::ClassIndex classIndex)
    : profile_(profile), classIndex_(classIndex) {
    const morphology::ProfileInfo& info = morphology::infoOf(profile);
    setObjectName(toQString(info.name) + ':' + toQString(info.classes[classIndex].name));
    setText(className(profile, classIndex));
    setAccessibleName(profileName(profile) + ": " + text());
    setToolTip(plainTooltip(classTooltip(profile, classIndex) + '\n' +
                            tr("▶ or Return plays an example.") + '\n' +
                            tr("A right-click or minus leaves these out.")));
    setCheckable(true);
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void ClassButton::setCount(std::size_t count) {
    count_ = count;
    describe();
}

void ClassButton::setHeard(bool isHeard) {
    isHeard_ = isHeard;
    describe();
}

void ClassButton::setLeftOut(bool isLeftOut) {
    isLeftOut_ = isLeftOut;
    describe();
}

bool ClassButton::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride &&
        static_cast<QKeyEvent*>(event)->key() == Qt::Key_Minus) {
        event->accept(); // overrides the player's shortcut for zooming out
        return true;
    }
    if (event->type() == QEvent::HoverMove) {
        update(playMark());
    }
    return QAbstractButton::event(event);
}

void ClassButton::keyPressEvent(QKeyEvent* event) {
    static const std::map<int, QPoint> directions{{Qt::Key_Left, {-1, 0}},
                                                  {Qt::Key_Right, {1, 0}},
                                                  {Qt::Key_Up, {0, -1}},
                                                  {Qt::Key_Down, {0, 1}}};
    if (event->key() == Qt::Key_Minus) {
        emit leaveOutWanted();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        emit exampleWanted();
    } else if (directions.contains(event->key())) {
        moveFocus(directions.at(event->key()));
    } else {
        QAbstractButton::keyPressEvent(event);
    }
}

void ClassButton::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && playMark().contains(event->pos())) {
        emit exampleWanted();
    } else {
        QAbstractButton::mousePressEvent(event);
    }
}

void ClassButton::contextMenuEvent(QContextMenuEvent* /*event*/) {
    emit leaveOutWanted();
}

void ClassButton::paintEvent(QPaintEvent* /*event*/) {
    const Colours& theme = colours();
    const QColor& own = theme.profile[profile_];
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasFocus() ? QPen(theme.text, 2) : Qt::NoPen);
    const QColor& resting = underMouse() ? theme.hover : theme.control;
    painter.setBrush(isChecked() ? own : resting);
    const int inset = hasFocus() ? 1 : 0;
    painter.drawRoundedRect(rect().adjusted(inset, inset, -inset, -inset), 5, 5);

    if (isHeard_) {
        painter.setPen(QPen(own, 1.5));
        painter.setBrush(translucent(own, 0.16F));
        painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 4, 4);
        paintIcon(painter, {width() - 14, height() - 14, 10, 10}, "actions/microphone",
                  isChecked() ? theme.canvas : theme.text);
    }

    if (isLeftOut_) {
        painter.setPen(QPen(theme.warning, 1.5));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 4, 4);
        painter.drawLine(QPoint(width() / 2 - 15, 23), QPoint(width() / 2 + 15, 4));
    }

    painter.setOpacity(isLeftOut_ || (count_ == 0U && !isChecked()) ? 0.45 : 1);
    paintIcon(painter, {width() / 2 - 14, 3, 28, 21}, iconName(profile_, classIndex_),
              isChecked() ? theme.canvas : own);
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    painter.setPen(isChecked() ? theme.canvas : theme.text);
    painter.drawText(QRect(0, 24, width(), 13), Qt::AlignCenter,
                     painter.fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    small.setPixelSize(9);
    painter.setFont(small);
    painter.setPen(isChecked() ? theme.canvas : theme.faint);
    painter.drawText(QRect(0, 37, width(), 12), Qt::AlignCenter,
                     count_ ? shortCountText(*count_) : QString());
    painter.setOpacity(1);
    if (underMouse() || hasFocus()) {
        paintPlayMark(painter);
    }
}

void ClassButton::paintPlayMark(QPainter& painter) const {
    const bool isAimedAt = playMark().contains(mapFromGlobal(QCursor::pos()));
    const QRect disc(playMark().left(), 1, 14, 14);
    painter.setPen(Qt::NoPen);
    painter.setBrush(isAimedAt ? colours().accent : colours().canvas);
    painter.drawEllipse(disc);
    paintIcon(painter, disc.adjusted(3, 3, -3, -3), "actions/play",
              isAimedAt ? colours().canvas : colours().text);
}

void ClassButton::describe() {
    const QString count = isLeftOut_ ? tr("%1, left out").arg(soundCountText(count_.value_or(0)))
                                     : soundCountText(count_.value_or(0));
    setAccessibleDescription(isHeard_ ? tr("%1, heard in the imitation").arg(count) : count);
    update();
}

/// Focuses the nearest icon in `direction`: in this row, or in the nearest row above or below.
void ClassButton::moveFocus(QPoint direction) {
    const auto centreOf = [](const QWidget& widget) {
        return widget.mapTo(widget.window(), widget.rect().center());
    };
    std::map<std::pair<int, int>, ClassButton*> byDistance;
    for (ClassButton* other : window()->findChildren<ClassButton*>()) {
        const QPoint offset = centreOf(*other) - centreOf(*this);
        if (other->isVisible() && QPoint::dotProduct(offset, direction) > 0 &&
            (direction.y() != 0 || offset.y() == 0)) {
            byDistance[{std::abs(offset.y()), std::abs(offset.x())}] = other;
        }
    }
    if (byDistance.empty()) {
        return;
    }
    ClassButton* next = byDistance.begin()->second;
    next->setFocus(Qt::TabFocusReason);
    for (QWidget* above = parentWidget(); above != nullptr; above = above->parentWidget()) {
        if (auto* area = qobject_cast<QScrollArea*>(above)) {
            area->ensureWidgetVisible(next);
        }
    }
}

} // namespace sonomorph::ui
