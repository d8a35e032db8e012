#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"

#include <QDialog>

class QPushButton;
class QTreeWidget;

namespace sonomorph::ui {

/// Lists the edits made in any window or on the command line. Each can be undone or redone alone.
class HistoryDialog : public QDialog {
    Q_OBJECT

public:
    HistoryDialog(Maintenance& maintenance, Records& records, QWidget* parent);

private:
    void fetchSteps();
    void showSteps(const std::vector<db::Step>& steps);
    void showChosen();
    void showChanges(const std::vector<db::PastChange>& changes);
    const db::Step* chosen() const;

    Maintenance& maintenance_;
    std::size_t limit_ = 500;     ///< of the steps listed; more are fetched on request
    std::vector<db::Step> steps_; ///< those in the list, in its order
    QTreeWidget* list_;
    QTreeWidget* changes_;
    QPushButton* reverse_;
    QPushButton* earlier_;
};

} // namespace sonomorph::ui
