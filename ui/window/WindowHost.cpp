#include "ui/window/WindowHost.h"

#include "db/engine/Engine.h"
#include "ui/style/Wording.h"

#include <QMessageBox>
#include <QProgressDialog>

namespace sonomorph::ui {

WindowHost::WindowHost(std::filesystem::path libraryFile,
                       const std::vector<std::filesystem::path>& paths, QVariantMap settings)
    : libraryFile_(std::move(libraryFile)), settings_(std::move(settings)) {
    connect(&recovery_, &JobThread::failed, this, [this](const QString& reason) {
        conclude(tr("The library could not be recovered."), capitalised(reason) + '.');
    });
    show(paths);
}

void WindowHost::show(const std::vector<std::filesystem::path>& paths) {
    window_ = std::make_unique<MainWindow>(libraryFile_, paths, settings_);
    connect(window_.get(), &MainWindow::recoveryWanted, this, &WindowHost::recover,
            Qt::QueuedConnection);
    connect(window_.get(), &MainWindow::preferencesChanged, this, &WindowHost::settingsChanged);
    window_->show();
}

void WindowHost::recover() {
    if (!window_) {
        return;
    }
    // Shown before the main window closes, since Qt quits when the last window does.
    waiting_ = std::make_unique<QProgressDialog>(tr("Checking and rebuilding the library…"),
                                                 QString(), 0, 0);
    waiting_->show();
    settings_ = window_->settings();
    window_.reset();
    recovery_.post([this](const std::stop_token& /*stop*/) {
        const db::Recovery recovery = orFail(db::Engine::recover(libraryFile_));
        QStringList lines;
        for (const std::string& line : db::reportOf(recovery)) {
            lines << toQString(line);
        }
        return [this, lines, hasLost = recovery.hasLostUserData()] {
            conclude(hasLost ? tr("The library was recovered in part.")
                             : tr("The library is in order."),
                     lines.join('\n'));
        };
    });
}

void WindowHost::conclude(const QString& title, const QString& report) {
    show({});
    waiting_.reset();
    auto* box = new QMessageBox(QMessageBox::Information, "Sonomorph", title + "\n\n" + report,
                                QMessageBox::Ok, window_.get());
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

} // namespace sonomorph::ui
