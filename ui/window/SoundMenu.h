#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Search.h"

#include <QMenu>

namespace sonomorph::ui {

/// The commands on the selected sounds, and undo. With none selected they act on the one in the
/// player.
class SoundMenu : public QMenu {
    Q_OBJECT

public:
    using Selection = std::function<std::vector<db::Hit>()>;

    SoundMenu(Search& search, Records& records, Selection selection, QWidget* parent);

    /// Inserts the commands above Undo.
    void addGroup(const QList<QAction*>& commands);
    std::vector<db::Hit> targets() const;
    /// Reads the targets' rows, unless there are none or more than `most`.
    void withRows(std::size_t most,
                  const std::function<void(const std::vector<db::SoundRow>&)>& use);

    void askForMetadata();
    void showOverview(const Overview& overview);

signals:
    void failed(const QString& reason);

private:
    void addUndo();
    void addLikeness();
    void addAnnotations();
    void rate(int stars);

    Search& search_;
    Records& records_;
    Selection selection_;
    QAction* beforeUndo_ = nullptr;
    QStringList tags_;
};

} // namespace sonomorph::ui
