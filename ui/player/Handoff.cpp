#include "ui/player/Handoff.h"

#include "core/base/Cancelled.h"
#include "ui/audio/Clip.h"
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

QUrl urlOf(const std::filesystem::path& path) {
    return QUrl::fromEncoded("file://" +
                             QByteArray::fromStdString(path.string()).toPercentEncoding("/"));
}

std::filesystem::path pathOf(const QUrl& url) {
    return QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString();
}

Handoff::Handoff(QWidget& window)
    : window_(window),
      clipFolder_(toPath(QStandardPaths::writableLocation(QStandardPaths::MusicLocation)) /
                  "Sonomorph clips") {
    connect(&jobs_, &JobThread::failed, this, &Handoff::failed);
}

void Handoff::giveFiles(const std::vector<std::filesystem::path>& files, Way way) {
    if (files.empty()) {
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
        emit reported(
            tr("Copied %1.").arg(files.size() == 1 ? names.front() : soundCountText(files.size())));
    } else if (QGuiApplication::mouseButtons().testFlag(Qt::LeftButton)) {
        auto* drag = new QDrag(&window_);
        drag->setMimeData(data.release());
        drag->setPixmap(applicationIcon().pixmap(32));
        // Never a move: the user's files stay where they are.
        drag->exec(Qt::CopyAction);
    } else {
        emit reported(tr("Ready. Drag again to take it along."));
    }
}

void Handoff::givePassages(const std::vector<Item>& items, Way way) {
    std::vector<std::filesystem::path> originals;
    for (const Item& item : items) {
        if (item.passage.isOriginal()) {
            originals.push_back(item.passage.path);
        }
    }
    if (originals.size() == items.size()) {
        giveFiles(originals, way);
        return;
    }
    emit reported(tr("Rendering into %1…").arg(pathText(clipFolder_)));
    jobs_.postLatest(
        0,
        [this, items, way, folder = clipFolder_](const std::stop_token& stop) -> JobThread::Reply {
            std::vector<std::filesystem::path> files;
            for (const Item& item : items) {
                const Result<std::filesystem::path> file = fileFor(item, folder, stop);
                if (!file) {
                    throwIfCancelled(stop);
                    return [this, reason = toQString(file.failure().reason)] {
                        emit failed(tr("Cannot render the clip: %1").arg(reason));
                    };
                }
                files.push_back(*file);
            }
            return [this, way, files] {
                emit reported(tr("Rendered %1.")
                                  .arg(files.size() == 1 ? pathText(files.front())
                                                         : soundCountText(files.size())));
                giveFiles(files, way);
            };
        });
}

Result<std::filesystem::path> Handoff::fileFor(const Item& item,
                                               const std::filesystem::path& folder,
                                               const std::stop_token& stop) {
    if (item.passage.isOriginal()) {
        return item.passage.path;
    }
    for (const auto& [passage, clip] : clips_) {
        if (std::error_code ignored; passage == item.passage && clip.parent_path() == folder &&
                                     std::filesystem::exists(clip, ignored) &&
                                     std::filesystem::last_write_time(clip, ignored) >=
                                         std::filesystem::last_write_time(passage.path, ignored)) {
            return clip;
        }
    }
    Result<std::filesystem::path> clip = renderClip(item.passage, item.description, folder, stop);
    if (clip) {
        clips_.emplace_back(item.passage, *clip);
    }
    return clip;
}

void Handoff::showInFolder(const std::filesystem::path& file) {
    if (!QDesktopServices::openUrl(urlOf(file.parent_path()))) {
        emit failed(tr("No file manager opens %1.").arg(pathText(file.parent_path())));
    }
}

} // namespace sonomorph::ui
