#include "ui/delivery/Handoff.h"

#include "core/base/system/Launch.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Encoding.h"
#include "db/scan/workers/RemoteFiles.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QClipboard>
#include <QDesktopServices>
#include <QDrag>
#include <QGuiApplication>
#include <QMimeData>
#include <QStandardPaths>
#include <QWidget>

namespace sonomorph::ui {
namespace {

std::vector<std::optional<system::FileStamp>> stampsOfSources(const rendering::NamedClip& clip) {
    std::vector stamps{system::stampOf(clip.files.path)};
    std::ranges::transform(clip.files.split, std::back_inserter(stamps), system::stampOf);
    return stamps;
}

} // namespace

QUrl urlOf(const std::filesystem::path& path) {
    return QUrl::fromEncoded(QByteArray::fromStdString(system::fileUri(path)));
}

std::filesystem::path pathOf(const QUrl& url) {
    const std::string bytes =
        QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString();
    // Qt handles drive letters and UNC servers, but would replace bytes that are not UTF-8.
    return text::isUtf8(bytes) && url.host() != "localhost" ? toPath(url.toLocalFile())
                                                            : system::pathOf(bytes);
}

QString remarkOn(const rendering::NamedClip& clip, const Result<rendering::Rendered>& result) {
    if (!result) {
        return Handoff::tr("%1 cannot be rendered: %2.")
            .arg(pathText(clip.files.path.filename()), toQString(result.failure().reason));
    }
    return result->warning.empty()
               ? QString()
               : pathText(result->path.filename()) + ": " + toQString(result->warning) + '.';
}

QStringList remarksOn(const db::ClipChoice& choice) {
    QStringList remarks;
    for (const db::FileProblem& problem : choice.refused) {
        remarks << remarkOn({{problem.path}}, Failure{problem.reason});
    }
    return remarks;
}

rendering::RenderControl renderControl(decltype(rendering::RenderControl::onResult) onResult,
                                       const std::stop_token& stop) {
    return {
        .onResult = std::move(onResult),
        .goOn = [stop] { return !stop.stop_requested(); },
        .perform =
            [stop](const rendering::RenderTask& task) { return db::renderInWorker(task, stop); }};
}

Handoff::Handoff(QWidget& window)
    : window_(window),
      places_{toPath(QStandardPaths::writableLocation(QStandardPaths::MusicLocation)) /
              "Sonomorph clips"} {
    connect(&jobs_, &JobThread::failed, this, &Handoff::failed);
}

void Handoff::giveFiles(const Paths& files, Way way) {
    const QString what = files.size() == 1 ? pathText(files.front()) : soundCountText(files.size());
    if (way == Way::Timeline || way == Way::Program) {
        emit reported((way == Way::Timeline ? tr("Spotted %1.") : tr("Opened %1.")).arg(what));
        return;
    }
    QList<QUrl> urls;
    QStringList names;
    for (const std::filesystem::path& file : files) {
        urls << urlOf(file);
        names << pathText(file);
    }
    auto data = std::make_unique<QMimeData>();
    data->setUrls(urls);
    data->setText(names.join('\n'));
    if (way == Way::Clipboard) {
        QGuiApplication::clipboard()->setMimeData(data.release());
        emit reported(tr("Copied %1.").arg(what));
    } else if (QGuiApplication::mouseButtons().testFlag(Qt::LeftButton)) {
        auto* drag = new QDrag(&window_);
        drag->setMimeData(data.release());
        drag->setPixmap(applicationIcon().pixmap(32));
        emit reported({});
        // Never a move: the user's files stay where they are.
        drag->exec(Qt::CopyAction);
    } else {
        emit reported(tr("Ready. Drag again to take it along."));
    }
}

void Handoff::give(const db::ClipChoice& choice, const rendering::Recipe& recipe, Way way) {
    const auto job = [=, this, places = places_](const std::stop_token& stop) -> JobThread::Reply {
        Paths files;
        QStringList remarks = remarksOn(choice);
        for (const Made& made : make(choice.asChosen(), recipe, places.clipFolder, way, stop)) {
            if (!made.file.empty()) {
                files.push_back(made.file);
            }
            remarks << made.remark;
        }
        remarks.removeAll(QString());
        std::optional<Failure> failure;
        if (way == Way::Timeline && !files.empty()) {
            failure = spotting::spot(places.timeline, files, stop);
        } else if (way == Way::Program && !files.empty()) {
            std::vector<std::string> arguments(files.size());
            std::ranges::transform(files, arguments.begin(), [](std::filesystem::path file) {
                return file.make_preferred().string();
            });
            failure = system::launch(places.program, arguments);
        }
        return [=, this] {
            if (failure) {
                emit failed(capitalised(toQString(failure->reason)));
                return;
            }
            if (!files.empty()) {
                giveFiles(files, way);
            }
            if (!remarks.isEmpty()) {
                emit failed(
                    remarks.size() == 1
                        ? remarks.front()
                        : tr("%1 And %2 more.").arg(remarks.front()).arg(remarks.size() - 1));
            }
        };
    };
    // A newer request cancels an older one, except those bound for the timeline or a program.
    way == Way::Timeline || way == Way::Program ? jobs_.postDispensable(job)
                                                : jobs_.postLatest(0, job);
}

std::vector<Handoff::Made> Handoff::make(const std::vector<rendering::NamedClip>& clips,
                                         const rendering::Recipe& recipe,
                                         const std::filesystem::path& folder, Way way,
                                         const std::stop_token& stop) {
    std::vector<Made> all;
    std::vector<rendering::NamedClip> lacking;
    std::vector<std::size_t> places;
    for (const rendering::NamedClip& clip : clips) {
        const std::vector stamps = stampsOfSources(clip);
        const auto known = std::ranges::find_if(made_, [&](const Made& made) {
            return made.clip == clip && made.recipe == recipe &&
                   made.file.parent_path() == folder &&
                   std::ranges::equal(stamps, std::span(made.stamps).first(stamps.size())) &&
                   made.stamps.back() == system::stampOf(made.file);
        });
        if (way != Way::Timeline && rendering::isUnchanged(clip, recipe)) {
            all.push_back({clip, recipe, clip.files.path});
        } else if (known != made_.end()) {
            all.push_back(*known);
        } else {
            places.push_back(all.size());
            lacking.push_back(clip);
            all.push_back({.clip = clip, .recipe = recipe, .stamps = stamps});
        }
    }
    const auto tell = [&](std::size_t done) {
        if (done < lacking.size()) {
            const QString text =
                tr("Rendering %1 of %2 into %3…")
                    .arg(countText(done + 1), countText(lacking.size()), pathText(folder));
            jobs_.deliver([this, text] { emit reported(text); });
        }
    };
    const auto keep = [&](std::size_t place, const Result<rendering::Rendered>& result) {
        Made& made = all[places[place]];
        made.file = result ? result->path : std::filesystem::path();
        made.remark = remarkOn(made.clip, result);
        made.stamps.push_back(system::stampOf(made.file));
        made_.push_back(made);
        tell(place + 1);
    };
    tell(0);
    rendering::RenderControl control = renderControl(keep, stop);
    control.reusesSources = true;
    rendering::renderClips(lacking, recipe, folder, control);
    return all;
}

void Handoff::prepareTimeline() {
    jobs_.post([this, editor = places_.timeline.editor](const std::stop_token& /*stop*/) {
        return [this, steps = spotting::prepare(editor)] {
            steps ? emit timelinePrepared(toQString(*steps))
                  : emit failed(capitalised(toQString(steps.failure().reason)));
        };
    });
}

void Handoff::showFolder(const std::filesystem::path& folder) {
    if (!QDesktopServices::openUrl(urlOf(folder))) {
        emit failed(tr("No file manager opens %1.").arg(pathText(folder)));
    }
}

} // namespace sonomorph::ui
