#include "ui/results/ResultModel.h"

#include "core/media/decoding/OpenSound.h"
#include "ui/style/FieldWording.h"
#include "ui/style/Wording.h"

#include <QCoreApplication>
#include <QLocale>
#include <QPointer>

#include <climits>
#include <utility>

namespace sonomorph::ui {
namespace {

constexpr std::size_t pageRows = 192;
constexpr std::size_t maxCachedRows = 4096;

constexpr std::array shapeProfiles{morphology::Profile::Gesture, morphology::Profile::Dynamic,
                                   morphology::Profile::Melodic, morphology::Profile::Iteration};
constexpr std::array characterProfiles{morphology::Profile::Attack,   morphology::Profile::Spectrum,
                                       morphology::Profile::Tonality, morphology::Profile::Pitch,
                                       morphology::Profile::Texture,  morphology::Profile::Surface,
                                       morphology::Profile::Kind};

constexpr std::array<ColumnInfo, columnCount> columnTable{{
    {QT_TRANSLATE_NOOP("Columns", "Name"), 230, true, db::SortKey::Name},
    {QT_TRANSLATE_NOOP("Columns", "Shape"), 115, true, db::SortKey::Class, shapeProfiles},
    {QT_TRANSLATE_NOOP("Columns", "Character"), 200, false, db::SortKey::Class, characterProfiles},
    {QT_TRANSLATE_NOOP("Columns", "Waveform"), 190, true},
    {QT_TRANSLATE_NOOP("Columns", "Length"), 66, true, db::SortKey::Duration},
    {QT_TRANSLATE_NOOP("Columns", "Match"), 64, true, db::SortKey::Match},
    {QT_TRANSLATE_NOOP("Columns", "Rating"), 104, true, db::SortKey::Rating},
    {QT_TRANSLATE_NOOP("Columns", "Tags"), 120, false},
    {QT_TRANSLATE_NOOP("Columns", "Description"),
     220,
     false,
     db::SortKey::Field,
     {},
     "description"},
    {QT_TRANSLATE_NOOP("Columns", "Folder"), 160, false, db::SortKey::Path},
    {QT_TRANSLATE_NOOP("Columns", "Rate"), 76, false, db::SortKey::SampleRate},
    {QT_TRANSLATE_NOOP("Columns", "Channels"), 80, false, db::SortKey::Channels},
    {QT_TRANSLATE_NOOP("Columns", "Format"), 90, false},
}};

std::pair<db::SoundId, db::PartNumber> keyOf(const db::Hit& hit) {
    return {hit.sound, hit.editedPart()};
}

std::vector<db::Hit> withEvents(const db::Results& results) {
    std::vector<db::Hit> rows;
    for (const db::Hit& hit :
         std::span(results.hits).first(results.events.empty() ? 0 : results.hits.size())) {
        rows.push_back(hit);
        if (const auto events = results.events.find(hit.sound); events != results.events.end()) {
            rows.insert(rows.end(), events->second.begin(), events->second.end());
        }
    }
    return rows;
}

QString verdictsText(const morphology::Shape& shape,
                     std::span<const morphology::Profile> profiles) {
    QStringList lines;
    for (const morphology::Profile profile : profiles) {
        if (const std::optional<morphology::Verdict>& verdict = shape.verdicts[profile]) {
            lines << profileName(profile) + ": " + className(profile, verdict->classIndex);
        }
    }
    return lines.join('\n');
}

/// Every cell has text for tooltips and screen readers, even those drawn as graphics.
QString cellText(const db::SoundRow& row, const db::Hit& hit, Column column) {
    switch (column) {
    case Column::Name:
        return hit.isAlone ? eventName(row)
                           : titleOf(pathText(decoding::stemOf(row.files())), row.fields).name;
    case Column::Shape:
    case Column::Character:
        return verdictsText(row.part.shape, infoOf(column).profiles);
    case Column::Wave:
        return hit.part == db::wholePart || hit.isAlone
                   ? QString()
                   : ResultModel::tr("Event %1 of %2 matches, at %3")
                         .arg(db::PartNumber{hit.part})
                         .arg(row.eventCount)
                         .arg(clockText(row.part.span.startS));
    case Column::Length:
        return lengthText(hit.isAlone ? row.part.span.lengthS() : row.durationS);
    case Column::Match:
        return percentText(hit.score);
    case Column::Rating:
        return QString(annotationsIn(row).rating, u'★') + (annotationsIn(row).favourite ? "♥" : "");
    case Column::Tags:
        return toQStrings(annotationsIn(row).tags).join(", ");
    case Column::Description:
        return toQString(row.description).simplified();
    case Column::Folder:
        return folderText(row);
    case Column::Rate:
        return ResultModel::tr("%1 kHz").arg(QLocale().toString(row.format.sampleRateHz / 1000.0));
    case Column::Channels:
        return QString::number(row.splitFiles.empty() ? row.format.channels
                                                      : std::ssize(row.splitFiles));
    case Column::Format:
        return toQString(row.format.name);
    case Column::Field:
        break;
    }
    return {};
}

QString missText(const db::Query& query, const morphology::Shape& shape) {
    QStringList names;
    for (const auto& [profile, classIndex] : classesMissed(query, shape)) {
        names << className(profile, classIndex);
    }
    return ResultModel::tr("A near match, but not: %1").arg(names.join(", "));
}

QString nameTooltip(const db::SoundRow& row) {
    QStringList lines{pathText(row.path), toQString(row.description).left(500)};
    if (row.presence != db::Presence::Present) {
        lines << ResultModel::tr("Offline: its drive or folder is out of reach.");
    }
    if (!row.splitFiles.empty()) {
        lines << ResultModel::tr(
                     "One sound in %1 split files, which are played and delivered together.")
                     .arg(row.splitFiles.size());
    }
    if (row.duplicateCount > 0) {
        lines << ResultModel::tr("Other files of this recording: %1")
                     .arg(countText(row.duplicateCount));
    }
    lines.removeAll(QString());
    return lines.join('\n');
}

} // namespace

bool ColumnInfo::sorts(const db::Query& query) const {
    return sortKey == query.sortKey &&
           (profiles.empty() || profiles.front() == query.sortProfile) &&
           (field.empty() || field == query.sortField);
}

const ColumnInfo& infoOf(Column column) {
    return columnTable[static_cast<std::size_t>(column)];
}

std::vector<std::pair<morphology::Profile, morphology::ClassIndex>>
classesMissed(const db::Query& query, const morphology::Shape& shape) {
    std::vector<std::pair<morphology::Profile, morphology::ClassIndex>> missed;
    for (const morphology::Profile profile : db::profilesMissed(query, shape)) {
        std::pair<int, morphology::ClassIndex> likeliest{INT_MAX, 0};
        for (morphology::ClassIndex index = 0; index < morphology::maxClassCount; ++index) {
            if (query.classes[profile][index]) {
                likeliest = std::min(likeliest, {shape.chances[profile].surprisals[index], index});
            }
        }
        missed.emplace_back(profile, likeliest.second);
    }
    return missed;
}

QString folderText(const db::SoundRow& row) {
    return pathText(row.path.parent_path().lexically_relative(row.root.parent_path()))
        .replace('/', " / ");
}

const db::Annotations& annotationsIn(const db::SoundRow& row) {
    return row.hit.isAlone ? row.eventAnnotations : row.annotations;
}

QString eventName(const db::SoundRow& row) {
    const std::array names{ResultModel::tr("Take %1"), ResultModel::tr("Slate (%1)"),
                           ResultModel::tr("Sound %1"), ResultModel::tr("Stretch %1")};
    return names.at(static_cast<std::size_t>(row.part.role)).arg(db::PartNumber{row.hit.part});
}

ResultModel::ResultModel(Records& records, QObject* parent)
    : QAbstractTableModel(parent), records_(records) {
    connect(&records, &Records::failed, this, [this] { isFetching_ = false; });
}

void ResultModel::setAnswer(const SharedAnswer& answer) {
    std::vector<db::Hit> rows = withEvents(answer->results);
    const bool isSameList =
        std::ranges::equal(hits(), rows.empty() ? answer->results.hits : rows, {}, keyOf, keyOf);
    if (!isSameList) {
        beginResetModel();
    }
    answer_ = answer;
    rows_ = std::move(rows);
    const std::size_t sure = answer->results.hits.size() - answer->results.nearCount;
    firstNearRow_ =
        static_cast<int>(rows_.empty() ? static_cast<std::ptrdiff_t>(sure)
                                       : std::ranges::find_if(rows_, [](const db::Hit& hit) {
                                             return hit.isNear;
                                         }) - rows_.begin());
    ++edition_;
    wanted_.reset();
    for (std::size_t index = 0; index < answer->firstRows.size(); ++index) {
        cache_[keyOf(answer->results.hits[index])] = {answer->firstRows[index], edition_};
    }
    if (!isSameList) {
        endResetModel();
    } else if (!answer->firstRows.empty()) {
        emit dataChanged(index(0, 0),
                         index(static_cast<int>(answer->firstRows.size()) - 1, columnCount() - 1));
    }
}

const db::SoundRow* ResultModel::rowAt(int row) const {
    const std::size_t place = static_cast<std::size_t>(row);
    const auto found = cache_.find(keyOf(hits()[place]));
    if (found == cache_.end() || found->second.edition != edition_) {
        requestPage(place);
    }
    return found != cache_.end() && found->second.row ? &*found->second.row : nullptr;
}

void ResultModel::setShowsField(const std::string& field, bool isShown) {
    const auto place = std::ranges::find(fields_, field);
    const int column = ui::columnCount + static_cast<int>(place - fields_.begin());
    if (isShown && place == fields_.end()) {
        beginInsertColumns({}, column, column);
        fields_.push_back(field);
        endInsertColumns();
    } else if (!isShown && place != fields_.end()) {
        beginRemoveColumns({}, column, column);
        fields_.erase(place);
        endRemoveColumns();
    }
}

ColumnInfo ResultModel::infoAt(int column) const {
    if (column < ui::columnCount) {
        return infoOf(static_cast<Column>(column));
    }
    return {nullptr, 130,
            true,    db::SortKey::Field,
            {},      fields_[static_cast<std::size_t>(column - ui::columnCount)]};
}

int ResultModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(hits().size());
}

int ResultModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ui::columnCount + static_cast<int>(fields_.size());
}

QVariant ResultModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid() ||
        (role != Qt::DisplayRole && role != Qt::AccessibleTextRole && role != Qt::ToolTipRole)) {
        return {};
    }
    const db::SoundRow* row = rowAt(index.row());
    if (row == nullptr) {
        return {};
    }
    const Column column = static_cast<Column>(index.column());
    const db::Hit hit = hits()[static_cast<std::size_t>(index.row())];
    QString text = cellText(*row, hit, column);
    if (const auto field = row->fields.find(std::string(infoAt(index.column()).field));
        column >= Column::Field && field != row->fields.end()) {
        text = fieldText(field->first, field->second, row->format.sampleRateHz).simplified();
    }
    if (role == Qt::ToolTipRole) {
        QString why =
            hit.isByEar ? '\n' + tr("It lacks your words, but sounds like them.") : QString();
        why += hit.isNear ? '\n' + missText(answer_->query, row->part.shape) + '.' : QString();
        return plainTooltip(column == Column::Name ? nameTooltip(*row) + why : text);
    }
    if (role == Qt::AccessibleTextRole && column == Column::Name && hit.isByEar) {
        text = tr("%1 (by ear)").arg(text);
    }
    if (role == Qt::AccessibleTextRole && column == Column::Name && hit.isNear) {
        text += " (" + missText(answer_->query, row->part.shape) + ')';
    }
    const bool saysOffline = role == Qt::AccessibleTextRole && column == Column::Name &&
                             row->presence != db::Presence::Present;
    return saysOffline ? tr("%1 (offline)").arg(text) : text;
}

QVariant ResultModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role == Qt::TextAlignmentRole && static_cast<Column>(section) == Column::Length) {
        return QVariant::fromValue(Qt::AlignRight | Qt::AlignVCenter);
    }
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole) {
        return {};
    }
    const ColumnInfo column = infoAt(section);
    const db::Query& query = answer_->query;
    const QString title = column.title == nullptr
                              ? fieldTitle(column.field)
                              : QCoreApplication::translate("Columns", column.title);
    if (!column.sorts(query)) {
        return title;
    }
    const bool startsHigh =
        query.sortKey == db::SortKey::Match || query.sortKey == db::SortKey::Rating;
    return title + (startsHigh == query.reversed ? " ▴" : " ▾");
}

/// Only one page request is in flight, so that dragging the scroll bar builds no backlog.
void ResultModel::requestPage(std::size_t around) const {
    if (isFetching_) {
        wanted_ = around;
        return;
    }
    isFetching_ = true;
    const std::size_t first = around - std::min(around, pageRows / 2);
    const std::span<const db::Hit> page =
        std::span(hits()).subspan(first, std::min(pageRows, hits().size() - first));
    const std::vector<db::Hit> asked(page.begin(), page.end());
    records_.fetch(asked, [self = QPointer(const_cast<ResultModel*>(this)), first, asked,
                           edition = edition_](const Records::Rows& rows) {
        if (!self.isNull()) {
            self->takePage(first, asked, rows, edition);
        }
    });
}

void ResultModel::takePage(std::size_t first, std::span<const db::Hit> asked,
                           const Records::Rows& rows, std::uint64_t edition) {
    isFetching_ = false;
    if (cache_.size() > maxCachedRows) {
        cache_.clear();
    }
    for (std::size_t place = 0; place < asked.size(); ++place) {
        Cached& cached = cache_[keyOf(asked[place])];
        if (cached.edition <= edition) {
            cached = {rows[place], edition};
        }
    }
    if (const std::optional<std::size_t> wanted = std::exchange(wanted_, std::nullopt)) {
        rowAt(static_cast<int>(*wanted));
    }
    const int last = std::min(static_cast<int>(first + asked.size()), rowCount()) - 1;
    if (std::cmp_less_equal(first, last)) {
        emit dataChanged(index(static_cast<int>(first), 0), index(last, columnCount() - 1));
    }
}

} // namespace sonomorph::ui
