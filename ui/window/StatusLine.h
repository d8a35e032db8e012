#pragma once

#include "db/scan/Scan.h"
#include "ui/session/Maintenance.h"
#include "ui/session/Search.h"

#include <QStatusBar>

class QLabel;
class QProgressBar;
class QToolButton;

namespace sonomorph::ui {

/// The number of results, the latest message, and the scan's progress.
class StatusLine : public QStatusBar {
    Q_OBJECT

public:
    StatusLine(QAction* pauseScan, QAction* cancelScan, QWidget* parent = nullptr);

    void showSearching();
    void showAnswer(const SharedAnswer& answer);
    void showOverview(const Overview& overview);
    void showProgress(const db::ScanProgress& progress);
    void hideProgress();
    /// Both messages time out; a failure stays longer.
    void showOutcome(const QString& text);
    void showFailure(const QString& text);

signals:
    void problemsWanted();

private:
    QLabel* count_;
    QLabel* outcome_;
    QLabel* failure_;
    QToolButton* problems_;
    QWidget* scan_;
    QLabel* phase_;
    QProgressBar* bar_;
    QAction* pause_;
    QTimer patience_; ///< delays the busy message, so that a quick search shows none
    QTimer fading_;
};

} // namespace sonomorph::ui
