#include "ui/window/ModelDialog.h"

#include "core/models/listening/InstalledModel.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLocale>
#include <QProgressBar>
#include <QPushButton>
#include <QUrl>

namespace sonomorph::ui {
namespace {

QString sizeText(std::size_t bytes) {
    return QLocale().formattedDataSize(static_cast<qint64>(bytes), 1, QLocale::DataSizeSIFormat);
}

} // namespace

ModelDialog::ModelDialog(QWidget* parent)
    : QDialog(parent), files_(wrappingLabel("faint")), failure_(wrappingLabel("warning")),
      progress_(new QProgressBar), install_(new QPushButton),
      fromFolder_(new QPushButton(tr("From a folder…"))), remove_(new QPushButton(tr("Remove"))),
      close_(new QPushButton) {
    setWindowTitle(tr("Listening model"));
    setMinimumSize(520, 300);
    const listening::ModelDescription& model = listening::currentModel();
    QLabel* about = wrappingLabel();
    about->setText(
        tr("With the listening model, words find sounds that have no name, similar "
           "sounds are of the same source, and categories are suggested. It runs on this "
           "computer, and no sound leaves it.\n\n%1 (%2)")
            .arg(toQString(model.name), toQString(model.licence)));
    files_->setObjectName("modelFiles");
    failure_->setObjectName("modelFailure");
    install_->setObjectName("installModel");
    install_->setProperty("role", "primary");
    install_->setDefault(true);
    fromFolder_->setObjectName("modelFromFolder");
    remove_->setObjectName("removeModel");
    progress_->setAccessibleName(tr("Installation progress"));
    progress_->setTextVisible(false);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(fromFolder_);
    buttons->addWidget(remove_);
    buttons->addStretch();
    buttons->addWidget(close_);
    buttons->addWidget(install_);
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(10);
    for (QWidget* widget : std::initializer_list<QWidget*>{about, files_, failure_}) {
        layout->addWidget(widget);
    }
    layout->addStretch();
    layout->addWidget(progress_);
    layout->addLayout(buttons);

    connect(install_, &QPushButton::clicked, this, &ModelDialog::install);
    connect(remove_, &QPushButton::clicked, this, &ModelDialog::remove);
    connect(close_, &QPushButton::clicked, this, &QDialog::reject);
    connect(fromFolder_, &QPushButton::clicked, this, [this] {
        askForFolder(this, tr("Folder with the model's files"),
                     [this](const std::filesystem::path& folder) { plan(folder); });
    });
    connect(&thread_, &JobThread::failed, this, [this](const QString& reason) {
        showPlan();
        failure_->setText(capitalised(reason));
    });
    plan({});
}

void ModelDialog::plan(const std::filesystem::path& from) {
    setBusy(true);
    thread_.postDispensable([this, from](const std::stop_token& /*stop*/) {
        const Result<installation::Plan> planned = installation::planInstallation(from);
        if (!planned) {
            throw std::runtime_error(planned.failure().reason);
        }
        return [this, planned] {
            plan_ = *planned;
            showPlan();
        };
    });
}

void ModelDialog::showPlan() {
    setBusy(false);
    QStringList lines;
    for (const auto& [file, found, address] : plan_.sources) {
        lines << (found.empty()
                      ? tr("%1: %2 from %3")
                            .arg(toQString(file.name), sizeText(file.publishedChecksum().sizeBytes),
                                 QUrl(toQString(address)).host())
                      : tr("%1: found").arg(toQString(file.name)));
    }
    files_->setText(plan_.isDone ? tr("It is installed, and hears each sound after its scan.")
                                 : lines.join('\n'));
    install_->setText(plan_.bytesToFetch() > 0
                          ? tr("Fetch %1 and install").arg(sizeText(plan_.bytesToFetch()))
                          : tr("Install"));
    install_->setVisible(!plan_.isDone);
    fromFolder_->setVisible(!plan_.isDone);
    remove_->setVisible(plan_.isDone);
}

void ModelDialog::install() {
    setBusy(true);
    thread_.postDispensable([this, planned = plan_](const std::stop_token& stop) {
        const std::optional<Failure> failure =
            installation::install(planned, [&](std::size_t done) {
                thread_.deliver([this, done] { showProgress(done); });
                return !stop.stop_requested();
            });
        if (failure) {
            throw std::runtime_error(failure->reason);
        }
        return [this] {
            plan({});
            emit modelChanged();
        };
    });
}

void ModelDialog::remove() {
    setBusy(true);
    thread_.post([this](const std::stop_token& /*stop*/) {
        installation::removeModel();
        return [this] {
            plan({});
            emit modelChanged();
        };
    });
}

/// Once the download is complete, the bar becomes a busy indicator.
void ModelDialog::showProgress(std::size_t fetchedBytes) {
    const std::size_t total = plan_.bytesToFetch();
    progress_->setMaximum(fetchedBytes < total ? static_cast<int>(total / 1000) : 0);
    progress_->setValue(static_cast<int>(fetchedBytes / 1000));
}

void ModelDialog::setBusy(bool isBusy) {
    failure_->clear();
    progress_->setMaximum(0);
    progress_->setVisible(isBusy);
    close_->setText(isBusy ? tr("Cancel") : tr("Close"));
    for (QPushButton* button : {install_, fromFolder_, remove_}) {
        button->setEnabled(!isBusy);
    }
}

} // namespace sonomorph::ui
