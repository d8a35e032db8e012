#include "ui/query/ClassRow.h"

#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QAbstractButton>
#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPainter>

namespace sonomorph::ui {

class ClassRow::Button final : public QAbstractButton {
public:
    Button(morphology::Profile profile, morphology::ClassIndex classIndex)
        : profile_(profile), classIndex_(classIndex) {
        const morphology::ProfileInfo& info = morphology::infoOf(profile);
        setObjectName(toQString(info.name) + ':' + toQString(info.classes[classIndex].name));
        setText(className(profile, classIndex));
        setAccessibleName(profileName(profile) + ": " + text());
        setToolTip(plainTooltip(accessibleName() + '\n' + classMeaning(profile, classIndex) + '\n' +
                                ClassRow::tr("Right-click, or press minus, to leave these out.")));
        setCheckable(true);
        setFocusPolicy(Qt::TabFocus);
        setAttribute(Qt::WA_Hover);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }

    void setCount(std::size_t count) {
        count_ = count;
        describe();
    }

    void setHeard(bool isHeard) {
        isHeard_ = isHeard;
        describe();
    }

    void setLeftOut(bool isLeftOut) {
        isLeftOut_ = isLeftOut;
        describe();
    }

    std::function<void()> onLeaveOut;

    QSize sizeHint() const override { return {48, 50}; }

protected:
    void contextMenuEvent(QContextMenuEvent* /*event*/) override { onLeaveOut(); }

    bool event(QEvent* event) override {
        const bool isKey =
            event->type() == QEvent::KeyPress || event->type() == QEvent::ShortcutOverride;
        if (!isKey || static_cast<QKeyEvent*>(event)->key() != Qt::Key_Minus) {
            return QAbstractButton::event(event);
        }
        event->accept(); // before the player zooms out
        if (event->type() == QEvent::KeyPress) {
            onLeaveOut();
        }
        return true;
    }

    void paintEvent(QPaintEvent* /*event*/) override {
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

        painter.setOpacity(isLeftOut_ || (count_ == 0 && !isChecked()) ? 0.45 : 1);
        paintIcon(painter, {width() / 2 - 14, 3, 28, 21}, iconName(profile_, classIndex_),
                  isChecked() ? theme.canvas : own);
        QFont small = font();
        small.setPixelSize(9);
        painter.setFont(small);
        painter.setPen(isChecked() ? theme.canvas : theme.text);
        painter.drawText(QRect(0, 25, width(), 12), Qt::AlignCenter, caption(QFontMetrics(small)));
        painter.setPen(isChecked() ? theme.canvas : theme.faint);
        painter.drawText(QRect(0, 36, width(), 12), Qt::AlignCenter, shortCountText(count_));
    }

private:
    void describe() {
        const QString count = isLeftOut_ ? ClassRow::tr("%1, left out").arg(soundCountText(count_))
                                         : soundCountText(count_);
        setAccessibleDescription(isHeard_ ? ClassRow::tr("%1, heard in the imitation").arg(count)
                                          : count);
        update();
    }

    /// "ascending-descending" becomes "asc-des".
    QString caption(const QFontMetrics& metrics) const {
        QStringList words = text().split('-');
        if (words.size() > 1 && metrics.horizontalAdvance(text()) > width()) {
            for (QString& word : words) {
                word.truncate(3);
            }
        }
        return metrics.elidedText(words.join('-'), Qt::ElideRight, width());
    }

    morphology::Profile profile_;
    morphology::ClassIndex classIndex_;
    std::size_t count_ = 0;
    bool isHeard_ = false;
    bool isLeftOut_ = false;
};

ClassRow::ClassRow(morphology::Profile profile, QWidget* parent) : QWidget(parent) {
    QLabel* heading = headingLabel(profileName(profile));
    heading->setToolTip(profileMeaning(profile));
    auto* icons = new QHBoxLayout;
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    layout->addWidget(heading);
    layout->addLayout(icons);

    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        buttons_.push_back(new Button(profile, static_cast<morphology::ClassIndex>(index)));
        icons->addWidget(buttons_.back(), 1);
        const db::ClassSet own = db::ClassSet().set(index);
        connect(buttons_.back(), &QAbstractButton::clicked, this, [this, own] {
            // A click on one that is left out only lets it in again.
            emit chosen((leftOut_ & own).any() ? chosen_ & ~own : chosen_ ^ own, leftOut_ & ~own);
        });
        buttons_.back()->onLeaveOut = [this, own] { emit chosen(chosen_ & ~own, leftOut_ ^ own); };
    }
}

void ClassRow::setChosen(db::ClassSet classes, db::ClassSet leftOut) {
    chosen_ = classes;
    leftOut_ = leftOut;
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setChecked(classes[index]);
        buttons_[index]->setLeftOut(leftOut[index]);
    }
}

void ClassRow::setHeard(std::optional<morphology::ClassIndex> heard) {
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setHeard(heard == index);
    }
}

void ClassRow::setCounts(const std::array<std::size_t, morphology::maxClassCount>& counts) {
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setCount(counts[index]);
    }
}

} // namespace sonomorph::ui
