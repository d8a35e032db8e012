#pragma once

#include "ui/player/Transport.h"

#include <QMenu>

namespace sonomorph::ui {

/// The commands that change how the sound in the player is split into events.
class EventMenu : public QMenu {
    Q_OBJECT

public:
    EventMenu(Transport& transport, QWidget* parent);

signals:
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);
    void failed(const QString& reason);
};

} // namespace sonomorph::ui
