#include "ui/style/Controls.h"

#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QLabel>
#include <QMenu>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

namespace sonomorph::ui {

QLabel* plainLabel(const QString& text, const char* role) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("role", role);
    return label;
}

QLabel* wrappingLabel(const char* role) {
    QLabel* label = plainLabel({}, role);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    return label;
}

QLabel* headingLabel(const QString& text) {
    return plainLabel(text.toUpper(), "heading");
}

QToolButton* flatButton(const QString& text, const char* role) {
    auto* button = new QToolButton;
    button->setText(plainCaption(text));
    button->setAccessibleName(text);
    button->setProperty("role", role);
    button->setFocusPolicy(Qt::TabFocus);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    return button;
}

QToolButton* actionButton(QAction* action) {
    QToolButton* button = flatButton(action->iconText());
    button->setObjectName(action->objectName());
    button->setDefaultAction(action);
    button->setToolButtonStyle(action->icon().isNull() ? Qt::ToolButtonTextOnly
                                                       : Qt::ToolButtonIconOnly);
    return button;
}

QPushButton* pushButton(const char* name, const QString& text) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setAccessibleName(text);
    button->setAutoDefault(false);
    return button;
}

void setRole(QWidget& widget, const char* role) {
    if (widget.property("role").toString() != role) {
        widget.setProperty("role", role);
        widget.setStyleSheet("*{}"); // makes Qt read the role again
    }
}

QToolButton* foldingHeading(const char* name, const QString& text, QWidget* content) {
    QToolButton* button = flatButton(text.toUpper(), "heading");
    button->setAccessibleName(text);
    button->setObjectName(QString("fold:") + name);
    button->setCheckable(true);
    button->setIconSize({11, 11});
    const auto fold = [button, content](bool open) {
        button->setIcon(actionIcon(open ? "open" : "forward"));
        content->setVisible(open);
    };
    QObject::connect(button, &QToolButton::toggled, content, fold);
    fold(false);
    return button;
}

QStringList unfoldedHeadings(const QWidget& window) {
    QStringList names;
    for (const QToolButton* button : window.findChildren<QToolButton*>()) {
        if (button->objectName().startsWith("fold:") && button->isChecked()) {
            names << button->objectName();
        }
    }
    return names;
}

void unfoldHeadings(const QWidget& window, const QStringList& names) {
    for (QToolButton* button : window.findChildren<QToolButton*>()) {
        if (button->objectName().startsWith("fold:")) {
            button->setChecked(names.contains(button->objectName()));
        }
    }
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setFocusPolicy(Qt::NoFocus);
    return area;
}

QAction* addCommand(QMenu& menu, const QString& name, const QString& text, const QKeySequence& key,
                    const std::function<void()>& run) {
    QAction* action = menu.addAction(text);
    action->setObjectName(name);
    action->setShortcut(key);
    setExplanation(*action, action->iconText());
    QObject::connect(action, &QAction::triggered, &menu, run);
    return action;
}

void setKeys(QAction& command, const QList<QKeySequence>& keys) {
    command.setShortcuts(keys);
    setExplanation(command, command.whatsThis());
}

void setExplanation(QAction& command, const QString& text) {
    const QString key = command.shortcut().toString(QKeySequence::NativeText);
    command.setWhatsThis(text);
    command.setToolTip(key.isEmpty() ? text : text + "  (" + key + ')');
}

ChipBar::ChipBar(QWidget* parent) : QWidget(parent) {
    QSizePolicy policy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
}

void ChipBar::setChips(std::vector<Chip> chips) {
    chips_ = std::move(chips);
    while (buttons_.size() < chips_.size()) {
        QToolButton* button = flatButton({});
        button->setParent(this);
        connect(button, &QToolButton::clicked, this, [this, index = buttons_.size()] {
            // A copy, since the click may replace the chips.
            const std::function<void()> onClick = chips_[index].onClick;
            onClick();
        });
        // `setTabOrder` ignores widgets that take no focus, so the bar accepts it briefly.
        setFocusPolicy(Qt::TabFocus);
        setTabOrder(buttons_.empty() ? static_cast<QWidget*>(this) : buttons_.back(), button);
        setFocusPolicy(Qt::NoFocus);
        buttons_.push_back(button);
    }
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        QToolButton* button = buttons_[index];
        if (index < chips_.size()) {
            const Chip& chip = chips_[index];
            const QString text = fontMetrics().elidedText(chip.text, Qt::ElideMiddle, 260);
            button->setText(plainCaption(chip.isOffer ? text : text + "  ×"));
            button->setIcon(chip.icon);
            button->setToolButtonStyle(chip.icon.isNull() ? Qt::ToolButtonTextOnly
                                                          : Qt::ToolButtonTextBesideIcon);
            button->setToolTip(plainTooltip(chip.purpose));
            button->setAccessibleName(chip.purpose);
            setRole(*button, chip.isOffer ? "offer" : "chip");
        }
        button->setVisible(index < chips_.size());
    }
    updateGeometry();
    update();
    arrange();
}

int ChipBar::heightForWidth(int width) const {
    return chips_.empty() ? rowHeight() : places(width).back().bottom() + 1;
}

void ChipBar::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void ChipBar::paintEvent(QPaintEvent* /*event*/) {
    if (chips_.empty()) {
        QPainter painter(this);
        painter.setPen(palette().placeholderText().color());
        painter.drawText(rect(), Qt::AlignVCenter,
                         fontMetrics().elidedText(placeholder_, Qt::ElideRight, width()));
    }
}

std::vector<QRect> ChipBar::places(int width) const {
    constexpr int gap = 4;
    const int height = rowHeight();
    std::vector<QRect> result;
    QPoint corner;
    for (std::size_t index = 0; index < chips_.size(); ++index) {
        const int wanted = std::min(buttons_[index]->sizeHint().width(), width);
        if (corner.x() > 0 && corner.x() + wanted > width) {
            corner = {0, corner.y() + height + gap};
        }
        result.emplace_back(corner, QSize(wanted, height));
        corner.rx() += wanted + gap;
    }
    return result;
}

void ChipBar::arrange() {
    const std::vector<QRect> boxes = places(width());
    for (std::size_t index = 0; index < boxes.size(); ++index) {
        buttons_[index]->setGeometry(boxes[index]);
    }
}

} // namespace sonomorph::ui
