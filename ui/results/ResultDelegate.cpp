#include "ui/results/ResultDelegate.h"

#include "core/media/decoding/OpenSound.h"
#include "ui/style/FieldWording.h"
#include "ui/style/Icons.h"
#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QPainter>
#include <QRegularExpression>

namespace sonomorph::ui {
namespace {

constexpr int paddingPx = 6;
constexpr int starPx = 12;

constexpr int openerPx = 18;

QRect starBox(const QRect& cell, int star) {
    constexpr int heartX = db::maxRating * starPx + 4;
    const int starX =
        star == ResultDelegate::collectionMark ? heartX + starPx + 5 : (star - 1) * starPx;
    const int x = star == ResultDelegate::heart ? heartX : starX;
    return {cell.left() + paddingPx + x, cell.center().y() - starPx / 2, starPx, starPx};
}

void paintText(QPainter& painter, const QRect& box, const QString& text, Qt::Alignment alignment,
               Qt::TextElideMode mode = Qt::ElideRight) {
    painter.drawText(box, static_cast<int>(alignment) | Qt::TextSingleLine,
                     painter.fontMetrics().elidedText(text, mode, box.width()));
}

/// Paints a badge at the right of `box`, and returns the remaining space.
QRect paintBadge(QPainter& painter, QRect box, const QString& text) {
    const QFontMetrics metrics = painter.fontMetrics();
    QRect badge(0, 0, metrics.horizontalAdvance(text) + paddingPx + 2, metrics.height());
    badge.moveCenter(box.center());
    badge.moveRight(box.right());
    painter.setPen(Qt::NoPen);
    painter.setBrush(translucent(colours().faint, 0.2F));
    painter.drawRoundedRect(badge, 4, 4);
    painter.setPen(colours().text);
    painter.drawText(badge, Qt::AlignCenter, text);
    box.setRight(badge.left() - paddingPx);
    return box;
}

/// Paints the icons that a near match misses, struck through, at the right of `box`. Returns the
/// remaining space.
QRect paintMisses(QPainter& painter, QRect box, const db::Query& query,
                  const morphology::Shape& shape) {
    constexpr std::size_t mostShown = 3;
    const auto missed = classesMissed(query, shape);
    for (const auto& [profile, classIndex] :
         std::span(missed).first(std::min(missed.size(), mostShown))) {
        const QRect place(box.right() - 20, box.center().y() - 6, 20, 15);
        paintIcon(painter, place, iconName(profile, classIndex), colours().faint);
        painter.setPen(QPen(colours().warning, 1.5));
        painter.drawLine(place.topLeft(), place.bottomRight());
        box.setRight(place.left() - 4);
    }
    return box;
}

/// The expander arrow of a file with several events, and their count.
void paintOpener(QPainter& painter, const QRect& box, std::size_t events, bool isOpen) {
    painter.save();
    const QPointF middle(box.center().x(), box.center().y() - 5);
    painter.setPen(QPen(colours().faint, 1.5));
    painter.drawPolyline(isOpen ? QPolygonF({middle + QPointF(-4, -2), middle + QPointF(0, 2),
                                             middle + QPointF(4, -2)})
                                : QPolygonF({middle + QPointF(-2, -4), middle + QPointF(2, 0),
                                             middle + QPointF(-2, 4)}));
    QFont small = painter.font();
    small.setPixelSize(9);
    painter.setFont(small);
    painter.drawText(box.adjusted(0, box.height() / 2 + 2, 0, 0), Qt::AlignHCenter,
                     QString::number(events));
    painter.restore();
}

/// Elides the end of a name, but keeps a trailing number, which tells it from its neighbours.
QString elidedName(const QFontMetrics& metrics, const QString& name, int widthPx) {
    static const QRegularExpression ending("\\d{1,4}[a-zA-Z]?$");
    const QString number = ending.match(name).captured();
    return metrics.horizontalAdvance(name) <= widthPx
               ? name
               : metrics.elidedText(name.chopped(number.size()), Qt::ElideRight,
                                    widthPx - metrics.horizontalAdvance(number)) +
                     number;
}

/// The most informative details come first.
QString subtitleOf(const db::SoundRow& row, const QString& name) {
    constexpr qsizetype longestDescription = 300;
    if (row.hit.isAlone) {
        return (QStringList{clockText(row.part.span.startS)} +
                toQStrings(row.eventAnnotations.tags))
            .join(" · ");
    }
    const QString description = toQString(row.description).left(longestDescription).simplified();
    const bool saysMore = !description.isEmpty() && description != name;
    QStringList parts;
    if (row.presence != db::Presence::Present) {
        parts << ResultModel::tr("offline");
    }
    if (saysMore) {
        parts << description;
    }
    parts << folderText(row).section(" / ", saysMore ? -1 : -2);
    return parts.join(" · ");
}

void paintName(QPainter& painter, QRect box, const db::SoundRow& row, bool isPlaying) {
    const bool isOffline = row.presence != db::Presence::Present;
    box.setLeft(box.left() + (row.hit.isAlone ? openerPx : 0));
    // A file with several events shows its expander in this spot instead.
    if ((isOffline || isPlaying) && (row.eventCount < 2 || row.hit.isAlone)) {
        paintIcon(painter, {box.left(), box.center().y() - 5, 12, 12},
                  isOffline ? "actions/offline" : "actions/play",
                  isOffline ? colours().warning : colours().accent);
    }
    box.setLeft(box.left() + openerPx);
    const int split = box.top() + box.height() * 11 / 20;
    const SoundTitle title = row.hit.isAlone
                                 ? SoundTitle{eventName(row), {}}
                                 : titleOf(pathText(decoding::stemOf(row.files())), row.fields);
    const QString name = elidedName(painter.fontMetrics(), title.name, box.width());
    const QColor& present = isPlaying ? colours().accent : colours().text;
    painter.setPen(isOffline ? colours().faint : present);
    QRect line(box.topLeft(), QPoint(box.right(), split - 1));
    paintText(painter, line, name, Qt::AlignBottom, Qt::ElideNone);
    line.adjust(painter.fontMetrics().horizontalAdvance(name) + paddingPx, 0, 0, -1);

    QFont small = painter.font();
    small.setPointSizeF(small.pointSizeF() * 0.82);
    painter.setFont(small);
    painter.setPen(colours().faint);
    if (line.width() > 2 * openerPx) {
        paintText(painter, line, title.rest, Qt::AlignBottom);
    }
    box.setTop(split);
    paintText(painter, box, subtitleOf(row, title.name), Qt::AlignTop);
}

void paintClasses(QPainter& painter, const QRect& box, const morphology::Shape& shape,
                  std::span<const morphology::Profile> profiles) {
    QRect place(box.left(), box.center().y() - 8, 24, 18);
    for (const morphology::Profile profile : profiles) {
        if (const std::optional<morphology::Verdict>& verdict = shape.verdicts[profile]) {
            paintIcon(painter, place, iconName(profile, verdict->classIndex),
                      colours().profile[profile]);
        }
        place.translate(27, 0);
    }
}

void paintWaveform(QPainter& painter, const QRectF& box, const db::SoundRow& row, bool isSelected) {
    const qsizetype count = static_cast<qsizetype>(row.waveform.size());
    QPolygonF outline(2 * count);
    for (qsizetype at = 0; at < count; ++at) {
        const double x =
            box.left() + box.width() * static_cast<double>(at) / static_cast<double>(count - 1);
        const double reach =
            0.4 + row.waveform[static_cast<std::size_t>(at)] / 255.0 * (box.height() / 2 - 5);
        outline[at] = {x, box.center().y() - reach};
        outline[2 * count - 1 - at] = {x, box.center().y() + reach};
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(isSelected ? colours().faint : colours().wave);
    painter.drawPolygon(outline);

    if (const std::optional<morphology::Timing>& timing = row.part.shape.timing;
        timing && timing->peakS && row.durationS > 0) {
        paintPeakMark(painter,
                      {box.left() + box.width() * *timing->peakS / row.durationS, box.top() + 1});
    }
    if (row.hit.part != db::wholePart && row.durationS > 0) {
        const QRectF event(
            box.left() + box.width() * row.part.span.startS / row.durationS, box.top() + 3,
            std::max(3.0, box.width() * row.part.span.lengthS() / row.durationS), box.height() - 6);
        painter.fillRect(event, translucent(colours().accent, 0.15F));
        painter.fillRect(QRectF(event.left(), event.bottom() - 1, event.width(), 2),
                         colours().accent);
        painter.setClipRect(event, Qt::IntersectClip);
        painter.setBrush(colours().accent);
        painter.drawPolygon(outline);
    }
}

void paintMatch(QPainter& painter, const QRect& box, float score) {
    QRectF bar(box.left(), box.center().y() - 2, box.width(), 5);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours().hover);
    painter.drawRoundedRect(bar, 2.5, 2.5);
    bar.setWidth(bar.width() * score);
    painter.setBrush(colours().accent);
    painter.drawRoundedRect(bar, 2.5, 2.5);
}

/// Unset stars show only where they can be clicked, in the selected rows.
void paintRating(QPainter& painter, const QRect& cell, const db::Annotations& annotations,
                 const std::string& collection, bool isSelected) {
    const bool isCollected = std::ranges::count(annotations.collections, collection) > 0;
    if (isCollected || isSelected) {
        paintIcon(painter, starBox(cell, ResultDelegate::collectionMark), "actions/collection",
                  isCollected ? colours().accent : translucent(colours().faint, 0.6F));
    }
    for (int star = 0; star <= db::maxRating; ++star) {
        const bool isSet = star == 0 ? annotations.favourite : star <= annotations.rating;
        if (isSet || isSelected) {
            const QColor& lit = star == 0 ? colours().warning : colours().text;
            paintIcon(painter, starBox(cell, star), star == 0 ? "actions/heart" : "actions/star",
                      isSet ? lit : translucent(colours().faint, 0.3F));
        }
    }
}

/// Whether the query ranks its hits. If not, all match equally, and a match bar would be useless.
bool ranks(const Answer& answer) {
    return !answer.results.likenesses.empty() || !answer.query.text.empty() ||
           !answer.query.about.empty() || !answer.query.sketch.empty() ||
           answer.query.classes != morphology::PerProfile<db::ClassSet>{};
}

} // namespace

ResultDelegate::ResultDelegate(const ResultModel& model, QObject* parent)
    : QAbstractItemDelegate(parent), model_(model) {}

QRect ResultDelegate::openerIn(const QRect& cell) {
    return {cell.left() + 2, cell.top(), openerPx, cell.height()};
}

std::optional<int> ResultDelegate::starAt(const QRect& cell, QPoint point) {
    for (int star = 0; star <= collectionMark; ++star) {
        const int slackPx = star == collectionMark ? 4 : 0;
        if (starBox(cell, star).adjusted(-slackPx, -8, slackPx, 8).contains(point)) {
            return star;
        }
    }
    return std::nullopt;
}

void ResultDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                           const QModelIndex& index) const {
    const bool isSelected = option.state.testFlag(QStyle::State_Selected);
    painter->fillRect(option.rect, isSelected ? colours().selection : colours().canvas);
    const db::SoundRow* row = model_.rowAt(index.row());
    if (row == nullptr) {
        return;
    }
    painter->save();
    painter->setClipRect(option.rect, Qt::IntersectClip);
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(option.font);
    const db::Hit hit = model_.hits()[static_cast<std::size_t>(index.row())];
    if (index.row() == model_.firstNearRow()) {
        painter->fillRect(QRect(option.rect.topLeft(), QSize(option.rect.width(), 2)),
                          colours().faint);
    }
    QRect box = option.rect.adjusted(paddingPx, 0, -paddingPx, 0);
    const Column column = static_cast<Column>(index.column());
    switch (column) {
    case Column::Name:
        if (isSelected) {
            painter->fillRect(QRect(option.rect.topLeft(), QSize(2, option.rect.height())),
                              colours().accent);
        }
        if (row->eventCount > 1 && !row->hit.isAlone) {
            paintOpener(*painter, openerIn(option.rect), row->eventCount,
                        model_.isOpen(row->hit.sound));
        }
        if (!row->splitFiles.empty() && !hit.isAlone) {
            box = paintBadge(*painter, box, tr("%1 files").arg(row->splitFiles.size()));
        }
        if (hit.isNear) {
            box = paintMisses(*painter, box, model_.answer()->query, row->part.shape);
        }
        if (hit.isByEar) {
            box = paintBadge(*painter, box, tr("by ear"));
        }
        if (model_.answer()->query.foldsDuplicates && row->duplicateCount > 0 && !hit.isAlone) {
            box = paintBadge(*painter, box, '+' + countText(row->duplicateCount));
        }
        paintName(*painter, box, *row,
                  playing_ && playing_->sound == row->hit.sound &&
                      playing_->editedPart() == row->hit.editedPart());
        break;
    case Column::Shape:
    case Column::Character:
        paintClasses(*painter, box, row->part.shape, infoOf(column).profiles);
        break;
    case Column::Wave:
        paintWaveform(*painter, box, *row, isSelected);
        break;
    case Column::Match:
        if (hit.isNear) {
            painter->setPen(colours().faint);
            paintText(*painter, box, tr("near"), Qt::AlignVCenter);
        } else if (ranks(*model_.answer())) {
            paintMatch(*painter, box, hit.score);
        }
        break;
    case Column::Rating:
        paintRating(*painter, option.rect, annotationsIn(*row), collection_, isSelected);
        break;
    default:
        painter->setPen(colours().faint);
        paintText(*painter, box, index.data().toString(),
                  Qt::AlignVCenter | (column == Column::Length ? Qt::AlignRight : Qt::AlignLeft));
    }
    painter->restore();
}

QSize ResultDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    return {model_.infoAt(index.column()).widthPx, 2 * option.fontMetrics.height() + 6};
}

} // namespace sonomorph::ui
