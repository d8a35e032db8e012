#include "ui/preferences/KeysPage.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QAction>
#include <QBoxLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace sonomorph::ui {
namespace {

QTreeWidgetItem* addKeyHeading(QTreeWidget& list, const QString& title) {
    auto* heading = new QTreeWidgetItem(&list, {title});
    QFont bold = list.font();
    bold.setBold(true);
    heading->setFont(0, bold);
    heading->setExpanded(true);
    return heading;
}

/// Drops Shift from symbols such as "?", and treats keypad keys like the main ones.
QKeySequence keyOfPress(const QKeyEvent& event) {
    Qt::KeyboardModifiers modifiers =
        event.modifiers() & ~(Qt::KeypadModifier | Qt::GroupSwitchModifier);
    if (event.key() > Qt::Key_Space && event.key() < Qt::Key_Escape &&
        !QChar::isLetter(static_cast<char32_t>(event.key()))) {
        modifiers &= ~Qt::ShiftModifier;
    }
    return QKeyCombination(modifiers, static_cast<Qt::Key>(event.key()));
}

} // namespace

KeysPage::KeysPage(KeyMap& keys, QWidget* parent)
    : QWidget(parent), keys_(keys), list_(new QTreeWidget), note_(wrappingLabel("faint")) {
    auto* sought = new QLineEdit;
    sought->setObjectName("keyFilter");
    sought->setPlaceholderText(tr("Find a command or a key"));
    sought->setAccessibleName(sought->placeholderText());
    sought->installEventFilter(this);
    setFocusProxy(sought);
    list_->setObjectName("keys");
    list_->setAccessibleName(tr("Commands and their keys"));
    list_->setColumnCount(2);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setItemsExpandable(false);
    list_->setIndentation(10);
    list_->setAllColumnsShowFocus(true);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    list_->header()->resizeSection(1, 170);
    list_->installEventFilter(this);
    note_->setObjectName("keyNote");
    addRows();
    showKeys({});

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(sought);
    layout->addWidget(list_, 1);
    layout->addWidget(note_);
    layout->addLayout(makeButtons());

    connect(sought, &QLineEdit::textChanged, this, &KeysPage::filter);
    connect(list_, &QTreeWidget::itemDoubleClicked, this, &KeysPage::awaitKey);
    connect(list_, &QTreeWidget::currentItemChanged, this, [this] { showKeys({}); });
}

bool KeysPage::eventFilter(QObject* watched, QEvent* event) {
    if (awaitsKey_ && event->type() == QEvent::FocusOut) {
        showKeys({});
    } else if (awaitsKey_ && event->type() == QEvent::ShortcutOverride) {
        event->accept();
        return true;
    }
    if (event->type() != QEvent::KeyPress) {
        return false;
    }
    const auto& press = *static_cast<QKeyEvent*>(event);
    const bool isReturn = press.key() == Qt::Key_Return || press.key() == Qt::Key_Enter;
    if (awaitsKey_) {
        takeKey(press);
    } else if (watched != list_ && (isReturn || press.key() == Qt::Key_Down)) {
        list_->setFocus();
    } else if (isReturn) {
        awaitKey();
    } else {
        return false;
    }
    return true;
}

void KeysPage::addRows() {
    QTreeWidgetItem* heading = addKeyHeading(*list_, tr("Moving about"));
    for (const QStringList& fixed : std::initializer_list<QStringList>{
             {tr("Step through the results, also from the search box"), tr("Down, Up")},
             {tr("Play a result from its start"), tr("Return")},
             {tr("Open or close a file’s takes"), tr("Right, Left")},
             {tr("From the results back to the search box"), tr("Backspace")},
             {tr("Move among the icons"), tr("Arrows")},
             {tr("Switch an icon, hear it, leave it out"), tr("Space, Return, Minus")},
             {tr("Go to the next control"), tr("Tab")}}) {
        heading->addChild(new QTreeWidgetItem(fixed));
    }
    for (const KeyMap::Command& command : keys_.commands()) {
        if (heading->text(0) != command.menu) {
            heading = addKeyHeading(*list_, command.menu);
        }
        rows_.push_back(new QTreeWidgetItem(heading, {command.title}));
    }
}

QLayout* KeysPage::makeButtons() {
    auto* line = new QHBoxLayout;
    const auto add = [&](const char* name, const QString& text, const std::function<void()>& run) {
        QPushButton* button = pushButton(name, text);
        connect(button, &QPushButton::clicked, this, run);
        line->addWidget(button);
        return button;
    };
    const std::array forCommand{add("changeKey", tr("Change the key"), [this] { awaitKey(); }),
                                add("removeKey", tr("No key"), [this] { assign({}); })};
    line->addStretch();
    add("resetKeys", tr("Reset all keys"), [this] {
        keys_.reset();
        showKeys(tr("All keys are the usual ones again."));
    });
    for (QPushButton* button : forCommand) {
        button->setEnabled(false);
        connect(list_, &QTreeWidget::currentItemChanged, button,
                [this, button] { button->setEnabled(currentCommand().has_value()); });
    }
    return line;
}

void KeysPage::filter(const QString& text) {
    const QString sought = text.trimmed();
    QTreeWidgetItem* first = nullptr;
    for (int group = 0; group < list_->topLevelItemCount(); ++group) {
        QTreeWidgetItem* heading = list_->topLevelItem(group);
        bool hasAny = false;
        for (int place = 0; place < heading->childCount(); ++place) {
            QTreeWidgetItem* row = heading->child(place);
            // A single letter would match most titles, so it is matched against keys only.
            const bool fits =
                sought.size() == 1
                    ? row->text(1).section('+', -1).compare(sought, Qt::CaseInsensitive) == 0
                    : (row->text(0) + ' ' + row->text(1)).contains(sought, Qt::CaseInsensitive);
            row->setHidden(!fits);
            hasAny = hasAny || fits;
            first = first == nullptr && fits ? row : first;
        }
        heading->setHidden(!hasAny);
    }
    list_->setCurrentItem(first);
}

std::optional<std::size_t> KeysPage::currentCommand() const {
    const auto row = std::ranges::find(rows_, list_->currentItem());
    return row == rows_.end() ? std::nullopt
                              : std::optional(static_cast<std::size_t>(row - rows_.begin()));
}

void KeysPage::awaitKey() {
    if (const std::optional<std::size_t> command = currentCommand()) {
        list_->setFocus();
        showKeys(tr("Press the new key for “%1”, or Esc to keep its own.")
                     .arg(keys_.commands()[*command].title));
        rows_[*command]->setText(1, tr("Press a key…"));
        awaitsKey_ = true;
    }
}

void KeysPage::takeKey(const QKeyEvent& event) {
    constexpr std::array onTheWay{Qt::Key_Shift, Qt::Key_Control, Qt::Key_Alt,     Qt::Key_AltGr,
                                  Qt::Key_Meta,  Qt::Key_Super_L, Qt::Key_Super_R, Qt::Key_unknown};
    if (event.key() == Qt::Key_Escape) {
        showKeys({});
    } else if (std::ranges::count(onTheWay, event.key()) == 0) {
        assign(keyOfPress(event));
    }
}

void KeysPage::assign(const QKeySequence& key) {
    const std::optional<std::size_t> command = currentCommand();
    if (!command) {
        return;
    }
    const Result<const KeyMap::Command*> loser = keys_.assign(*command, key);
    if (!loser) {
        showKeys(toQString(loser.failure().reason) + '.');
    } else if (*loser != nullptr) {
        showKeys(tr("%1 was taken from “%2”.")
                     .arg(key.toString(QKeySequence::NativeText), (*loser)->title));
    } else {
        showKeys({});
    }
}

void KeysPage::showKeys(const QString& note) {
    awaitsKey_ = false;
    for (std::size_t command = 0; command < rows_.size(); ++command) {
        rows_[command]->setText(
            1, keys_.commands()[command].action->shortcut().toString(QKeySequence::NativeText));
    }
    note_->setText(note.isEmpty()
                       ? tr("Double-click a command, or press Return on it, to change its key.")
                       : note);
}

} // namespace sonomorph::ui
