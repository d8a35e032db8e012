#pragma once

#include "core/base/system/Files.h"
#include "core/media/rendering/Render.h"
#include "core/media/spotting/Spot.h"
#include "db/engine/Clips.h"
#include "ui/work/JobThread.h"

#include <QUrl>

namespace sonomorph::ui {

/// File URLs that keep the exact bytes of a path, which need not be UTF-8.
QUrl urlOf(const std::filesystem::path& path);
std::filesystem::path pathOf(const QUrl& url);

/// For the user: why a clip has no render, or what to know of it; empty if all is well.
QString remarkOn(const rendering::NamedClip& clip, const Result<rendering::Rendered>& result);

/// The same for each that its file no longer holds.
QStringList remarksOn(const db::ClipChoice& choice);

/// For renders in the window, which a decoder must not take down with it.
rendering::RenderControl renderControl(decltype(rendering::RenderControl::onResult) onResult,
                                       const std::stop_token& stop);

/// Hands sounds to other programs.
class Handoff : public QObject {
    Q_OBJECT

public:
    enum class Way { Clipboard, Drag, Timeline, Program };

    /// Where sounds go.
    struct Places {
        /// Clips stay here for good, since editors refer to the files that they are given.
        std::filesystem::path clipFolder;
        spotting::Destination timeline;
        std::filesystem::path program;
    };

    explicit Handoff(QWidget& window);

    /// Renders each clip first, unless it is a file as it is.
    void give(const db::ClipChoice& choice, const rendering::Recipe& recipe, Way way);

    Places& places() { return places_; }
    const Places& places() const { return places_; }

    void prepareTimeline();
    void showFolder(const std::filesystem::path& folder);

    bool isIdle() const { return jobs_.isIdle(); }

signals:
    void reported(const QString& outcome);
    void failed(const QString& reason);
    void timelinePrepared(const QString& stepsLeft);

private:
    using Paths = std::vector<std::filesystem::path>;

    struct Made {
        rendering::NamedClip clip;
        rendering::Recipe recipe;
        std::filesystem::path file;
        QString remark;
        /// Of its sources when the render began, and then of the file. It serves again only while
        /// none has changed.
        std::vector<std::optional<system::FileStamp>> stamps;
    };

    std::vector<Made> make(const std::vector<rendering::NamedClip>& clips,
                           const rendering::Recipe& recipe, const std::filesystem::path& folder,
                           Way way, const std::stop_token& stop);
    void giveFiles(const Paths& files, Way way);

    QWidget& window_;
    Places places_;
    std::vector<Made> made_; ///< the job thread's own, so that a second drag makes no second file
    JobThread jobs_;
};

} // namespace sonomorph::ui
