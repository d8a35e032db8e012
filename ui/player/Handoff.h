#pragma once

#include "ui/audio/Passage.h"
#include "ui/work/JobThread.h"

#include <QUrl>

namespace sonomorph::ui {

/// File URLs that keep the exact bytes of a path, which need not be UTF-8.
QUrl urlOf(const std::filesystem::path& path);
std::filesystem::path pathOf(const QUrl& url);

/// Hands sounds to other programs, as file URLs.
class Handoff : public QObject {
    Q_OBJECT

public:
    enum class Way { Clipboard, Drag };

    explicit Handoff(QWidget& window);

    void giveFiles(const std::vector<std::filesystem::path>& files, Way way);
    /// Renders a clip first, unless the passage is the file as it is.
    void givePassage(const Passage& passage, const std::string& description, Way way);

    /// Clips stay here for good, since editors refer to the files that they are given.
    const std::filesystem::path& clipFolder() const { return clipFolder_; }
    void setClipFolder(const std::filesystem::path& folder) { clipFolder_ = folder; }

    void showInFolder(const std::filesystem::path& file);

    bool isIdle() const { return jobs_.isIdle(); }

signals:
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    QWidget& window_;
    std::filesystem::path clipFolder_;
    // The worker's own, so that a second try at a drag makes no second file.
    Passage lastPassage_;
    std::filesystem::path lastClip_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
