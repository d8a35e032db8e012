#include "ui/preferences/KeyMap.h"

#include "ui/style/Controls.h"

#include <QCoreApplication>
#include <QMenu>

namespace sonomorph::ui {

void KeyMap::addMenu(const QMenu& menu) {
    menuKeys_ << QKeySequence::mnemonic(menu.title());
    addCommands(menu, menu.menuAction()->iconText(), {});
}

void KeyMap::addCommands(const QMenu& menu, const QString& menuTitle, const QString& prefix) {
    for (QAction* action : menu.actions()) {
        const bool isKnown = std::ranges::count(commands_, action, &Command::action) > 0;
        if (const QMenu* below = QMenu::menuInAction(action)) {
            addCommands(*below, menuTitle, action->iconText() + ": ");
        } else if (!action->objectName().isEmpty() && !isKnown) {
            commands_.push_back({action, menuTitle, prefix + action->text().section('\t', 0, 0),
                                 action->shortcuts()});
        }
    }
}

Result<const KeyMap::Command*> KeyMap::assign(std::size_t command, const QKeySequence& key) {
    if (isReserved(key)) {
        return Failure{QCoreApplication::translate("KeyMap", "%1 is needed to move about")
                           .arg(key.toString(QKeySequence::NativeText))
                           .toStdString()};
    }
    QAction& action = *commands_.at(command).action;
    const Command* loser = nullptr;
    for (const Command& other : commands_) {
        QList<QKeySequence> keys = other.action->shortcuts();
        if (other.action != &action && keys.removeAll(key) > 0) {
            setKeys(*other.action, keys);
            loser = &other;
        }
    }
    setKeys(action, key.isEmpty() ? QList<QKeySequence>() : QList{key});
    return loser;
}

void KeyMap::reset() {
    for (const Command& command : commands_) {
        setKeys(*command.action, command.usualKeys);
    }
}

void KeyMap::saveTo(QVariantMap& settings) const {
    QStringList changed;
    for (const Command& command : commands_) {
        if (command.action->shortcuts() != command.usualKeys) {
            changed << command.action->objectName() + '=' + command.action->shortcut().toString();
        }
    }
    settings["keys"] = changed;
}

void KeyMap::restoreFrom(const QVariantMap& settings) {
    for (const QString& entry : settings.value("keys").toStringList()) {
        const QKeySequence key = QKeySequence::fromString(entry.section('=', 1));
        const bool isReadable =
            key.isEmpty() || (key.count() == 1 && key[0].key() != Qt::Key_unknown);
        for (std::size_t command = 0; command < commands_.size(); ++command) {
            if (isReadable && commands_[command].action->objectName() == entry.section('=', 0, 0)) {
                static_cast<void>(assign(command, key)); // if refused, the default key stays
            }
        }
    }
}

bool KeyMap::isReserved(const QKeySequence& key) const {
    constexpr std::array moves{Qt::Key_Up,   Qt::Key_Down,     Qt::Key_Left,   Qt::Key_Right,
                               Qt::Key_Tab,  Qt::Key_Backtab,  Qt::Key_Return, Qt::Key_Enter,
                               Qt::Key_Home, Qt::Key_End,      Qt::Key_PageUp, Qt::Key_PageDown,
                               Qt::Key_Menu, Qt::Key_Backspace};
    return !key.isEmpty() &&
           (menuKeys_.contains(key) || (std::ranges::count(moves, key[0].key()) > 0 &&
                                        (key[0].keyboardModifiers() & ~Qt::ShiftModifier) == 0));
}

} // namespace sonomorph::ui
