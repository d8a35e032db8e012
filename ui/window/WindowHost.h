#pragma once

#include "ui/window/MainWindow.h"

#include <memory>

namespace sonomorph::ui {

/// Owns the main window. Recovery needs the library closed, so it destroys the window, recovers,
/// and then shows a new one that reports what was salvaged.
class WindowHost : public QObject {
    Q_OBJECT

public:
    WindowHost(std::filesystem::path libraryFile, const std::vector<std::filesystem::path>& paths,
               QVariantMap settings);

    /// Null during a recovery.
    MainWindow* window() const { return window_.get(); }
    QVariantMap settings() const { return window_ ? window_->settings() : settings_; }

signals:
    /// Asks to save the settings now, so that they survive a crash.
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
