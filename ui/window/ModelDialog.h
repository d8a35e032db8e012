#pragma once

#include "core/models/installation/Installer.h"
#include "ui/work/JobThread.h"

#include <QDialog>

class QLabel;
class QProgressBar;

namespace sonomorph::ui {

/// Describes the listening model and its download, and installs or removes it. Closing the dialog
/// cancels an installation.
class ModelDialog : public QDialog {
    Q_OBJECT

public:
    explicit ModelDialog(QWidget* parent);

signals:
    void modelChanged();

private:
    void plan(const std::filesystem::path& from);
    void showPlan();
    void install();
    void remove();
    void showProgress(std::size_t fetchedBytes);
    void setBusy(bool isBusy);

    installation::Plan plan_;
    QLabel* files_;
    QLabel* failure_;
    QProgressBar* progress_;
    QPushButton* install_;
    QPushButton* fromFolder_;
    QPushButton* remove_;
    QPushButton* close_;
    JobThread thread_;
};

} // namespace sonomorph::ui
