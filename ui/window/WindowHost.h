#pragma once

#include "ui/window/MainWindow.h"

#include <memory>

namespace sonomorph::ui {

/// Shows the main window. To recover the library, which nothing may have open meanwhile, it closes
/// the window and then shows a new one that says what was saved.
class WindowHost : public QObject {
    Q_OBJECT

public:
    WindowHost(std::filesystem::path libraryFile, const std::vector<std::filesystem::path>& paths,
               QVariantMap settings);

    /// Null during a recovery.
    MainWindow* window() const { return window_.get(); }
    QVariantMap settings() const { return window_ ? window_->settings() : settings_; }

signals:
    /// They are worth storing at once, in case the program does not end in order.
    void settingsChanged();

private:
    void show(const std::vector<std::filesystem::path>& paths);
    void recover();
    void conclude(const QString& title, const QString& report);

    std::filesystem::path libraryFile_;
    QVariantMap settings_;
    std::unique_ptr<MainWindow> window_;
    std::unique_ptr<QWidget> waiting_;
    JobThread recovery_;
};

} // namespace sonomorph::ui
