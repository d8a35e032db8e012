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

/// A message for the user: why the render failed, or its warning; empty if there is neither.
QString remarkOn(const rendering::NamedClip& clip, const Result<rendering::Rendered>& result);

/// One such message for each chosen part that is no longer in its file.
QStringList remarksOn(const db::ClipChoice& choice);

/// Renders in a worker process, so that a crashing decoder cannot take the window down.
rendering::RenderControl renderControl(decltype(rendering::RenderControl::onResult) onResult,
                                       const std::stop_token& stop);

/// Hands sounds to other programs.
class Handoff : public QObject {
    Q_OBJECT

public:
    enum class Way { Clipboard, Drag, Timeline, Program };

    struct Places {
        /// Clips are kept here permanently, since editors refer to the files that they are given.
        std::filesystem::path clipFolder;
        spotting::Destination timeline;
        std::filesystem::path program;
    };

    explicit Handoff(QWidget& window);

    /// Renders each clip first, unless its source file can be handed over unchanged.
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
        /// File stamps of the sources when the render began, followed by that of the rendered file.
        /// The render is reused only while all of them still match.
        std::vector<std::optional<system::FileStamp>> stamps;
    };

    std::vector<Made> make(const std::vector<rendering::NamedClip>& clips,
                           const rendering::Recipe& recipe, const std::filesystem::path& folder,
                           Way way, const std::stop_token& stop);
    void giveFiles(const Paths& files, Way way);

    QWidget& window_;
    Places places_;
    std::vector<Made> made_; ///< render cache, so a repeated drag reuses its file; job thread only
    JobThread jobs_;
};

} // namespace sonomorph::ui
