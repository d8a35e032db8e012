#pragma once

#include "ui/player/Handoff.h"
#include "ui/session/Session.h"

#include <QMenu>

namespace sonomorph::ui {

/// The commands on the selected sounds, and undo. With none selected they act on the one in the
/// player.
class SoundMenu : public QMenu {
    Q_OBJECT

public:
    using Selection = std::function<std::vector<db::Hit>()>;

    SoundMenu(Session& session, Handoff& handoff, Selection selection, QWidget* parent);

    void handOver(Handoff::Way way);
    void askForCollection();

private:
    void addUndo();
    void addLikeness();
    void addAnnotations();
    std::vector<db::Hit> targets() const;
    /// Reads the targets' rows, unless there are more than `most`.
    void withRows(std::size_t most,
                  const std::function<void(const std::vector<db::SoundRow>&)>& use);
    void changeEach(const QString& title, const std::vector<db::Hit>& hits,
                    const std::function<db::Change(db::SoundId)>& change);

    Session& session_;
    Handoff& handoff_;
    Selection selection_;
};

} // namespace sonomorph::ui
