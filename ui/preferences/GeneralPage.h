#pragma once

#include "ui/audio/Playback.h"
#include "ui/delivery/Handoff.h"
#include "ui/imitate/Imitator.h"
#include "ui/session/Scans.h"
#include "ui/style/Dialogs.h"

#include <QWidget>

class QFormLayout;

namespace sonomorph::ui {

/// The preferences for devices, folders and the editor. Changes apply immediately.
class GeneralPage : public QWidget {
    Q_OBJECT

public:
    /// What the page controls. The actions are shared with the menus.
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
    /// `ask` prompts the user for another path.
    void addPlace(const char* name, const QString& title, std::filesystem::path& place,
                  const std::function<void(const PathAnswer&)>& ask);

    QFormLayout* form_;
};

} // namespace sonomorph::ui
