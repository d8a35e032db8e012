#include "ui/player/Handoff.h"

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

void Handoff::givePassage(const Passage& passage, const std::string& description, Way way) {
    if (passage.isOriginal()) {
        giveFiles({passage.path}, way);
        return;
    }
    emit reported(tr("Rendering into %1…").arg(pathText(clipFolder_)));
    jobs_.postLatest(0,
                     [this, passage, description, way,
                      folder = clipFolder_](const std::stop_token& stop) -> JobThread::Reply {
                         std::error_code ignored;
                         if (passage != lastPassage_ || lastClip_.parent_path() != folder ||
                             !std::filesystem::exists(lastClip_, ignored)) {
                             const Result<std::filesystem::path> clip =
                                 renderClip(passage, description, folder, stop);
                             if (stop.stop_requested() && !clip) {
                                 return nullptr;
                             }
                             if (!clip) {
                                 return [this, reason = toQString(clip.failure().reason)] {
                                     emit failed(tr("Cannot render the clip: %1").arg(reason));
                                 };
                             }
                             lastPassage_ = passage;
                             lastClip_ = *clip;
                         }
                         return [this, way, clip = lastClip_] {
                             emit reported(tr("Rendered %1.").arg(pathText(clip)));
                             giveFiles({clip}, way);
                         };
                     });
}

void Handoff::showInFolder(const std::filesystem::path& file) {
    if (!QDesktopServices::openUrl(urlOf(file.parent_path()))) {
        emit failed(tr("No file manager opens %1.").arg(pathText(file.parent_path())));
    }
}

} // namespace sonomorph::ui
