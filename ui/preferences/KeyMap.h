#pragma once

#include "core/base/Result.h"

#include <QKeySequence>
#include <QVariantMap>

class QAction;
class QMenu;

namespace sonomorph::ui {

/// The customisable keyboard shortcuts of the menu commands. No two commands share one.
class KeyMap {
public:
    struct Command {
        QAction* action = nullptr;
        QString menu;
        QString title;
        QList<QKeySequence> usualKeys;
    };

    /// Registers the current commands of a menu and its submenus. They must outlive the KeyMap.
    void addMenu(const QMenu& menu);

    const std::vector<Command>& commands() const { return commands_; }

    /// Sets a command's only shortcut, or clears it. Returns the command that lost it, or null.
    Result<const Command*> assign(std::size_t command, const QKeySequence& key);
    void reset();

    /// Stores only differences from the defaults, so that new defaults still reach the user.
    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

private:
    void addCommands(const QMenu& menu, const QString& menuTitle, const QString& prefix);
    bool isReserved(const QKeySequence& key) const;

    std::vector<Command> commands_;
    QList<QKeySequence> menuKeys_;
};

} // namespace sonomorph::ui
