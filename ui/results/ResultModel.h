#pragma once

#include "ui/session/Records.h"
#include "ui/session/Search.h"

#include <QAbstractTableModel>

#include <map>

namespace sonomorph::ui {

enum class Column {
    Name,
    Shape,
    Character,
    Wave,
    Length,
    Match,
    Rating,
    Tags,
    Description,
    Folder,
    Rate,
    Channels,
    Format,
    Field, ///< the first user-added metadata column; further ones follow
};
inline constexpr int columnCount = 13;

struct ColumnInfo {
    const char* title;
    int widthPx;
    bool isShownAtFirst;
    std::optional<db::SortKey> sortKey;
    std::span<const morphology::Profile> profiles; ///< whose icons it shows; it sorts by the first
    std::string_view field;                        ///< that it sorts by

    bool sorts(const db::Query& query) const;
};
const ColumnInfo& infoOf(Column column);

/// For each row of icons that a near match fails, the chosen icon that it comes nearest to.
std::vector<std::pair<morphology::Profile, morphology::ClassIndex>>
classesMissed(const db::Query& query, const morphology::Shape& shape);

/// A sound's folder path, starting at its library folder: "effects / doors".
QString folderText(const db::SoundRow& row);

/// The event's annotations if the row is a single event, otherwise the file's.
const db::Annotations& annotationsIn(const db::SoundRow& row);

/// "Take 3", "Slate".
QString eventName(const db::SoundRow& row);

/// A table model over any number of hits. Row data is fetched lazily, a page at a time.
class ResultModel : public QAbstractTableModel {
    Q_OBJECT

public:
    explicit ResultModel(Records& records, QObject* parent = nullptr);

    /// Resets the model only if it lists other sounds, or in another order.
    void setAnswer(const SharedAnswer& answer);
    const SharedAnswer& answer() const { return answer_; }
    /// One for each row: the files, each followed by its events if it is expanded.
    const std::vector<db::Hit>& hits() const {
        return rows_.empty() ? answer_->results.hits : rows_;
    }
    /// Where the near matches begin; the row count if there are none.
    int firstNearRow() const { return firstNearRow_; }
    bool isOpen(db::SoundId sound) const { return answer_->results.events.contains(sound); }

    const std::vector<std::string>& fields() const { return fields_; }
    /// Adds a column for a metadata field at the end, or removes it.
    void setShowsField(const std::string& field, bool isShown);
    /// The result is valid until the field columns change.
    ColumnInfo infoAt(int column) const;

    /// Null while it is being read; `dataChanged` then follows.
    const db::SoundRow* rowAt(int row) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Cached {
        std::optional<db::SoundRow> row;
        std::uint64_t edition = 0;
    };

    void requestPage(std::size_t around) const;
    void takePage(std::size_t first, std::span<const db::Hit> asked, const Records::Rows& rows,
                  std::uint64_t edition);

    Records& records_;
    std::vector<std::string> fields_;
    SharedAnswer answer_ = std::make_shared<Answer>();
    std::uint64_t edition_ = 0; ///< counts answers; stale cached rows are shown until refetched
    int firstNearRow_ = 0;
    std::vector<db::Hit> rows_; ///< empty unless a file is expanded
    std::map<std::pair<db::SoundId, db::PartNumber>, Cached> cache_;
    mutable std::optional<std::size_t> wanted_; ///< the row of the latest cache miss
    mutable bool isFetching_ = false;
};

} // namespace sonomorph::ui
