#pragma once

#include "core/base/Result.h"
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

    struct Item {
        Passage passage;
        std::string description; ///< for a clip

        bool operator==(const Item&) const = default;
    };

    explicit Handoff(QWidget& window);

    /// Renders a clip of each first, unless its passage is the file as it is.
    void givePassages(const std::vector<Item>& items, Way way);

    /// Clips stay here for good, since editors refer to the files that they are given.
    const std::filesystem::path& clipFolder() const { return clipFolder_; }
    void setClipFolder(const std::filesystem::path& folder) { clipFolder_ = folder; }

    void showInFolder(const std::filesystem::path& file);

    bool isIdle() const { return jobs_.isIdle(); }

signals:
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    void giveFiles(const std::vector<std::filesystem::path>& files, Way way);
    Result<std::filesystem::path> fileFor(const Item& item, const std::filesystem::path& folder,
                                          const std::stop_token& stop);

    QWidget& window_;
    std::filesystem::path clipFolder_;
    // The job thread's own, so that a second try at a drag makes no second file.
    std::vector<std::pair<Passage, std::filesystem::path>> clips_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
