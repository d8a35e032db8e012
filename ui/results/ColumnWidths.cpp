#include "ui/results/ColumnWidths.h"

#include "ui/results/ResultModel.h"

#include <QGuiApplication>
#include <QHeaderView>
#include <QScopedValueRollback>
#include <QTableView>

namespace sonomorph::ui {
namespace {

constexpr int nameColumn = static_cast<int>(Column::Name);
constexpr int waveColumn = static_cast<int>(Column::Wave);

constexpr int narrowestColumnPx = 44;
constexpr int narrowestNamePx = 160;
constexpr int readableNamePx = 222;
constexpr int narrowestWavePx = 80;

} // namespace

ColumnWidths::ColumnWidths(QTableView& list) : QObject(&list), list_(list) {
    list.horizontalHeader()->setMinimumSectionSize(narrowestColumnPx);
    connect(list.horizontalHeader(), &QHeaderView::sectionResized, this,
            [this](int column, int /*beforePx*/, int widthPx) { follow(column, widthPx); });
}

void ColumnWidths::share() {
    const QScopedValueRollback sharing(isSharing_, true);
    const int leastNamePx = nameShare_ == usualNameShare ? readableNamePx : narrowestNamePx;
    if (list_.isColumnHidden(waveColumn)) {
        list_.setColumnWidth(nameColumn, std::max(roomPx(), leastNamePx));
        return;
    }
    const int room = roomPx();
    const int namePx =
        std::max(std::min(qRound(room * nameShare_), room - narrowestWavePx), leastNamePx);
    list_.setColumnWidth(nameColumn, namePx);
    list_.setColumnWidth(waveColumn, std::max(room - namePx, narrowestWavePx));
}

void ColumnWidths::setNameShare(double share) {
    nameShare_ = share > 0 && share <= 1 ? share : usualNameShare;
    this->share();
}

int ColumnWidths::roomPx() const {
    return list_.viewport()->width() - list_.horizontalHeader()->length() +
           list_.columnWidth(nameColumn) + list_.columnWidth(waveColumn);
}

/// Reacts only to the user's drags: hiding or restoring a column also emits `sectionResized`.
void ColumnWidths::follow(int column, int widthPx) {
    if (isSharing_ || QGuiApplication::mouseButtons() != Qt::LeftButton || widthPx == 0 ||
        (column != nameColumn && column != waveColumn) || list_.isColumnHidden(waveColumn)) {
        return;
    }
    nameShare_ = static_cast<double>(list_.columnWidth(nameColumn)) /
                 (list_.columnWidth(nameColumn) + list_.columnWidth(waveColumn));
    if (column == nameColumn && widthPx < roomPx() - narrowestWavePx) {
        setNameShare(static_cast<double>(widthPx) / roomPx());
    }
}

} // namespace sonomorph::ui
