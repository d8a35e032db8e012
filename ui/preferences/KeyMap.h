#pragma once

#include "core/base/Result.h"

#include <QKeySequence>
#include <QVariantMap>

class QAction;
class QMenu;

namespace sonomorph::ui {

/// The keys of the commands in the window's menus, which the user can change. No two share one.
class KeyMap {
public:
    struct Command {
        QAction* action = nullptr;
        QString menu;
        QString title;
        QList<QKeySequence> usualKeys;
    };

    /// Takes in the commands that a menu and its submenus have now. They must outlive this.
    void addMenu(const QMenu& menu);

    const std::vector<Command>& commands() const { return commands_; }

    /// Gives a command this key alone, or none. Returns the command that lost it; mostly null.
    Result<const Command*> assign(std::size_t command, const QKeySequence& key);
    void reset();

    /// Only what differs from the usual keys is stored, so that later ones reach the user.
    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

private:
    void addCommands(const QMenu& menu, const QString& menuTitle, const QString& prefix);
    bool isReserved(const QKeySequence& key) const;

    std::vector<Command> commands_;
    QList<QKeySequence> menuKeys_;
};

} // namespace sonomorph::ui
