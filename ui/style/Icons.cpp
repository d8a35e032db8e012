#include "ui/style/Icons.h"

#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

namespace sonomorph::ui {
namespace {

QPixmap drawing(const QString& name, QSize pixels) {
    QPixmap pixmap(pixels);
    pixmap.fill(Qt::transparent);
    QSvgRenderer renderer(":/icons/" + name + ".svg");
    renderer.setAspectRatioMode(Qt::KeepAspectRatio);
    QPainter painter(&pixmap);
    renderer.render(&painter);
    return pixmap;
}

QPixmap tinted(const QString& name, QSize pixels, const QColor& colour) {
    const QString key = QString("%1 %2 %3 %4")
                            .arg(name)
                            .arg(pixels.width())
                            .arg(pixels.height())
                            .arg(colour.rgba());
    QPixmap pixmap;
    if (!pixels.isEmpty() && !QPixmapCache::find(key, &pixmap)) {
        pixmap = drawing(name, pixels);
        QPainter painter(&pixmap);
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(pixmap.rect(), colour);
        painter.end();
        QPixmapCache::insert(key, pixmap);
    }
    return pixmap;
}

class ThemedIcon final : public QIconEngine {
public:
    ThemedIcon(QString name, std::optional<morphology::Profile> profile)
        : name_(std::move(name)), profile_(profile) {}

    void paint(QPainter* painter, const QRect& box, QIcon::Mode mode,
               QIcon::State /*state*/) override {
        paintIcon(*painter, box, name_, colour(mode));
    }
    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        return tinted(name_, size, colour(mode));
    }
    QIconEngine* clone() const override { return new ThemedIcon(name_, profile_); }

private:
    QColor colour(QIcon::Mode mode) const {
        if (mode == QIcon::Disabled) {
            return translucent(colours().faint, 0.4F);
        }
        return profile_ ? colours().profile[*profile_] : colours().text;
    }

    QString name_;
    std::optional<morphology::Profile> profile_;
};

} // namespace

QString iconName(morphology::Profile profile, morphology::ClassIndex classIndex) {
    const morphology::ProfileInfo& info = morphology::infoOf(profile);
    return "classes/" + toQString(info.name).remove("element-") + '-' +
           toQString(info.classes[classIndex].name);
}

void paintIcon(QPainter& painter, const QRect& box, const QString& name, const QColor& colour) {
    painter.drawPixmap(box,
                       tinted(name, box.size() * painter.device()->devicePixelRatioF(), colour));
}

void paintPeakMark(QPainter& painter, QPointF top) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours().profile[morphology::Profile::Gesture]);
    painter.drawPolygon(
        QPolygonF({top - QPointF(3.5, 0), top + QPointF(3.5, 0), top + QPointF(0, 5)}));
}

QIcon actionIcon(const QString& name) {
    return QIcon(new ThemedIcon("actions/" + name, std::nullopt));
}

QIcon classIcon(morphology::Profile profile, morphology::ClassIndex classIndex) {
    return QIcon(new ThemedIcon(iconName(profile, classIndex), profile));
}

QIcon applicationIcon() {
    return QIcon(drawing("sonomorph", {256, 256}));
}

} // namespace sonomorph::ui
