#pragma once

#include "ui/player/Transport.h"

#include <QMenu>

namespace sonomorph::ui {

/// Menu commands that give solo and mute their keyboard shortcuts.
class ChannelMenu : public QMenu {
    Q_OBJECT

public:
    ChannelMenu(Transport& transport, std::function<QStringList()> channelNames, QWidget* parent);

private:
    void addChannel();
    void retitle();

    Transport& transport_;
    std::function<QStringList()> channelNames_;
    QMenu* mutes_;
    std::vector<std::pair<QAction*, QAction*>> switches_;
};

} // namespace sonomorph::ui
