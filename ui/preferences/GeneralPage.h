#pragma once

#include "ui/audio/Playback.h"
#include "ui/delivery/Handoff.h"
#include "ui/imitate/Imitator.h"
#include "ui/session/Scans.h"
#include "ui/style/Dialogs.h"

#include <QWidget>

class QFormLayout;

namespace sonomorph::ui {

/// What the user sets once: devices, folders and the editor. A change holds at once.
class GeneralPage : public QWidget {
    Q_OBJECT

public:
    /// The switches are commands of the menus.
    struct Subjects {
        QAction* lightTheme;
        QList<QAction*> playingSwitches;
        QList<QAction*> searchSwitches;
        Playback& playback;
        Imitator& imitator;
        Scans& scans;
        Handoff& handoff;
    };

    explicit GeneralPage(const Subjects& subjects, QWidget* parent = nullptr);

private:
    void addHeading(const QString& title);
    void addField(const QString& title, QWidget* field);
    void addSwitch(QAction& action);
    void addOutputs(Playback& playback);
    void addMicrophones(Imitator& imitator);
    void addWatching(Scans& scans);
    void addEditor(Handoff& handoff);
    /// `ask` has the user choose another path.
    void addPlace(const char* name, const QString& title, std::filesystem::path& place,
                  const std::function<void(const PathAnswer&)>& ask);

    QFormLayout* form_;
};

} // namespace sonomorph::ui
