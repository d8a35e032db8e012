#pragma once

#include "ui/delivery/Handoff.h"
#include "ui/delivery/Presets.h"
#include "ui/player/Transport.h"

class QAction;
class QMenu;

namespace sonomorph::ui {

/// The commands that export sounds or hand them to other programs, using the current preset.
class Delivery : public QObject {
    Q_OBJECT

public:
    /// Calls back with the rows of the selected sounds.
    using Selection =
        std::function<void(const std::function<void(const std::vector<db::SoundRow>&)>&)>;

    Delivery(Records& records, Transport& transport, Handoff& handoff, Selection selection,
             QWidget* window);

    /// In menu order.
    QList<QAction*> commands() const;
    QAction* renderCommand() const { return render_; }
    /// A button that shows the current preset and lets the user choose another.
    QWidget* makePresetButton();

    void giveSelection(Handoff::Way way);
    void giveAsHeard(Handoff::Way way);
    void askToRenderCollection(const std::string& name);

    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

private:
    void listPresets();
    void giveHeardOrSelected(Handoff::Way way);
    void giveRows(const std::vector<db::SoundRow>& rows, Handoff::Way way);
    void askToRenderSelection();
    void askToRender(const db::ClipChoice& choice);
    bool isInPlayer(const std::vector<db::SoundRow>& rows) const;
    void fetchHeard(std::function<void(const db::ClipChoice&)> done);

    Records& records_;
    Transport& transport_;
    Handoff& handoff_;
    Selection selection_;
    QWidget* window_;
    Presets presets_;
    QMenu* menu_;
    QMenu* presetMenu_;
    QAction* render_ = nullptr;
    std::filesystem::path renderFolder_;
};

} // namespace sonomorph::ui
