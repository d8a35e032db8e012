#include "ui/results/ResultList.h"

#include "ui/results/ResultDelegate.h"
#include "ui/style/Wording.h"

#include <QApplication>
#include <QHeaderView>
#include <QMenu>
#include <QMouseEvent>
#include <QScopedValueRollback>
#include <QScrollBar>

#include <set>

namespace sonomorph::ui {
namespace {

/// Qt's selections slow down with the number of separate runs.
constexpr qsizetype maxKeptRuns = 2000;

} // namespace

ResultList::ResultList(ResultModel& model, QWidget* parent)
    : QTableView(parent), model_(model), delegate_(new ResultDelegate(model, this)),
      columnMenu_(new QMenu(tr("&Columns"), this)) {
    setObjectName("results");
    setAccessibleName(tr("Results"));
    QTableView::setModel(&model);
    setItemDelegate(delegate_);
    setSelectionBehavior(SelectRows);
    setSelectionMode(ExtendedSelection);
    setShowGrid(false);
    setTabKeyNavigation(false);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(2 * fontMetrics().height() + 7);
    setUpColumns();
    connect(&model, &ResultModel::dataChanged, viewport(), qOverload<>(&QWidget::update));
    connect(this, &QTableView::doubleClicked, this, &ResultList::playWanted);
}

void ResultList::showAnswer(const SharedAnswer& answer) {
    const SharedAnswer before = model_.answer();
    const std::vector<db::Hit> selected = selectedHits();
    const int current = currentIndex().row();
    const std::vector<db::Hit> standing =
        current >= 0 ? std::vector{model_.hits()[static_cast<std::size_t>(current)]}
                     : std::vector<db::Hit>();
    const int top = verticalScrollBar()->value();
    model_.setAnswer(answer);
    horizontalHeader()->viewport()->update();
    if (current >= 0 && currentIndex().isValid()) {
        return;
    }
    const bool isSameQuery = before->query == answer->query;
    selectRows(placesOf(selected, model_.hits()));
    int newTop = isSameQuery ? top : 0;
    // After a new query, Down starts from the best result rather than from the old sound.
    if (isSameQuery && current >= 0) {
        for (const int row : placesOf(standing, model_.hits())) {
            standOn(row);
            newTop = top == 0 ? 0 : top + row - current;
        }
    }
    updateGeometries();
    verticalScrollBar()->setValue(newTop);
}

void ResultList::showPlaying(std::optional<db::Hit> sound) {
    delegate_->setPlaying(sound);
    viewport()->update();
}

std::vector<db::Hit> ResultList::selectedHits() const {
    std::vector<std::pair<int, int>> runs;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        runs.emplace_back(range.top(), range.bottom() + 1);
    }
    std::ranges::sort(runs);
    std::vector<db::Hit> hits;
    int done = 0;
    for (const auto& [first, end] : runs) {
        if (end > done) {
            hits.insert(hits.end(), model_.hits().begin() + std::max(first, done),
                        model_.hits().begin() + end);
            done = end;
        }
    }
    return hits;
}

void ResultList::selectRows(const std::vector<int>& rows) {
    QItemSelection selection;
    for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
        for (end = first + 1; end < rows.size() && rows[end] == rows[end - 1] + 1;) {
            ++end;
        }
        if (selection.size() == maxKeptRuns) {
            clearSelection();
            return;
        }
        selection.append(
            {model_.index(rows[first], 0), model_.index(rows[end - 1], model_.columnCount() - 1)});
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
}

void ResultList::standOn(int row) {
    const QScopedValueRollback quiet(isQuiet_, true);
    selectionModel()->setCurrentIndex(model_.index(row, 0), QItemSelectionModel::NoUpdate);
}

void ResultList::choose(int row) {
    selectionModel()->setCurrentIndex(model_.index(row, 0), QItemSelectionModel::ClearAndSelect |
                                                                QItemSelectionModel::Rows);
}

void ResultList::step(int rows) {
    if (model_.rowCount() > 0) {
        const int from = currentIndex().row();
        choose(from < 0 ? 0 : std::clamp(from + rows, 0, model_.rowCount() - 1));
    }
}

QByteArray ResultList::columnState() const {
    return horizontalHeader()->saveState();
}

QStringList ResultList::fieldColumns() const {
    return toQStrings(model_.fields());
}

void ResultList::offerFields(const std::vector<std::string>& fields) {
    fieldMenu_->clear();
    std::set<std::string> all(fields.begin(), fields.end());
    all.insert(model_.fields().begin(), model_.fields().end());
    all.erase("description");
    for (const std::string& field : all) {
        const bool isShown = std::ranges::count(model_.fields(), field) > 0;
        QAction* action = fieldMenu_->addAction(plainCaption(fieldTitle(field)));
        action->setObjectName("column:" + toQString(field));
        action->setCheckable(true);
        action->setChecked(isShown);
        connect(action, &QAction::triggered, this, [this, field](bool isWanted) {
            model_.setShowsField(field, isWanted);
            if (isWanted) {
                const int last = model_.columnCount() - 1;
                setColumnWidth(last, model_.infoAt(last).widthPx);
            }
            shareWidth();
        });
    }
}

void ResultList::restoreColumns(const QByteArray& state, const QStringList& fields) {
    for (const QString& field : fields) {
        model_.setShowsField(field.toStdString(), true);
    }
    horizontalHeader()->restoreState(state);
    for (int column = 0; column < columnCount; ++column) {
        columnMenu_->actions()[column]->setChecked(!isColumnHidden(column));
    }
}

void ResultList::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    if (!isQuiet_ && current.isValid() && current.row() != previous.row()) {
        emit chosen(model_.hits()[static_cast<std::size_t>(current.row())]);
    }
}

void ResultList::mousePressEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    const bool isPlain = event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier;
    const bool isOnSelection = index.isValid() && selectionModel()->isSelected(index);
    if (isPlain && index.isValid() && static_cast<Column>(index.column()) == Column::Name &&
        ResultDelegate::openerIn(visualRect(index)).contains(event->pos())) {
        const db::Hit hit = model_.hits()[static_cast<std::size_t>(index.row())];
        if (!hit.isAlone && setOpened(index.row(), !model_.isOpen(hit.sound))) {
            return;
        }
    }
    if (isPlain && isOnSelection && rateAt(event->pos())) {
        return;
    }
    pressedAt_ = isPlain && index.isValid() ? std::optional(event->pos()) : std::nullopt;
    // A press on the selection may begin a drag of all of it, so it counts only when released.
    isClickDeferred_ = isPlain && isOnSelection;
    if (!isClickDeferred_) {
        QTableView::mousePressEvent(event);
    }
}

void ResultList::mouseMoveEvent(QMouseEvent* event) {
    if (pressedAt_ &&
        (event->pos() - *pressedAt_).manhattanLength() >= QApplication::startDragDistance()) {
        pressedAt_.reset();
        isClickDeferred_ = false;
        emit dragWanted();
    }
}

void ResultList::mouseReleaseEvent(QMouseEvent* event) {
    pressedAt_.reset();
    const int row = rowAt(event->pos().y());
    if (std::exchange(isClickDeferred_, false) && row >= 0) {
        const bool isCurrent = row == currentIndex().row();
        choose(row);
        if (isCurrent) {
            emit chosen(model_.hits()[static_cast<std::size_t>(row)]);
        }
    }
}

void ResultList::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!ResultDelegate::openerIn(visualRect(indexAt(event->pos()).siblingAtColumn(0)))
             .contains(event->pos())) {
        QTableView::mouseDoubleClickEvent(event);
    }
}

void ResultList::keyPressEvent(QKeyEvent* event) {
    const bool isPlain = (event->modifiers() & ~Qt::KeypadModifier) == Qt::NoModifier;
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        emit playWanted();
    } else if (isPlain && (event->key() == Qt::Key_Down || event->key() == Qt::Key_Up)) {
        step(event->key() == Qt::Key_Down ? 1 : -1);
    } else if (isPlain && (event->key() == Qt::Key_Right || event->key() == Qt::Key_Left)) {
        if (currentIndex().isValid()) {
            setOpened(currentIndex().row(), event->key() == Qt::Key_Right);
        }
    } else if (isPlain && (event->key() == Qt::Key_Home || event->key() == Qt::Key_End)) {
        choose(event->key() == Qt::Key_Home ? 0 : model_.rowCount() - 1);
    } else if (event->text().isEmpty() || event->matches(QKeySequence::SelectAll)) {
        // Letters are left out: Qt would look for them in every row.
        QTableView::keyPressEvent(event);
    }
}

void ResultList::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    shareWidth();
}

/// Qt would make the first row current, and so play it.
void ResultList::focusInEvent(QFocusEvent* /*event*/) {
    viewport()->update();
}

void ResultList::setUpColumns() {
    QHeaderView* header = horizontalHeader();
    header->setAccessibleName(tr("Columns"));
    header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    header->setSectionsMovable(true);
    header->setHighlightSections(false);
    // With the list's selection, painting the header would ask about every row.
    header->setSelectionModel(new QItemSelectionModel(&model_, this));
    verticalHeader()->setSelectionModel(header->selectionModel());
    disconnect(header, &QHeaderView::sectionPressed, this, nullptr);
    disconnect(header, &QHeaderView::sectionEntered, this, nullptr);
    connect(header, &QHeaderView::sectionClicked, this, [this](int section) {
        if (const ColumnInfo column = model_.infoAt(section); column.sortKey) {
            emit sortWanted(column);
        }
    });
    header->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(header, &QWidget::customContextMenuRequested, this,
            [this, header](QPoint point) { columnMenu_->popup(header->mapToGlobal(point)); });

    for (int column = 0; column < columnCount; ++column) {
        const ColumnInfo& info = infoOf(static_cast<Column>(column));
        setColumnWidth(column, info.widthPx);
        setColumnHidden(column, !info.isShownAtFirst);
        QAction* action =
            columnMenu_->addAction(QCoreApplication::translate("Columns", info.title));
        action->setCheckable(true);
        action->setChecked(info.isShownAtFirst);
        action->setEnabled(static_cast<Column>(column) != Column::Name);
        connect(action, &QAction::triggered, this, [this, column](bool shown) {
            setColumnHidden(column, !shown);
            shareWidth();
        });
    }
    fieldMenu_ = columnMenu_->addMenu(tr("Metadata"));
    connect(columnMenu_, &QMenu::aboutToShow, this, &ResultList::fieldsWanted);
}

/// The name and the waveform take up what the other columns leave, in their present proportion.
void ResultList::shareWidth() {
    constexpr int name = static_cast<int>(Column::Name);
    constexpr int waveform = static_cast<int>(Column::Wave);
    const int both = columnWidth(name) + columnWidth(waveform);
    const int room = std::max(260, viewport()->width() - horizontalHeader()->length() + both);
    setColumnWidth(name, qRound(static_cast<double>(room) * columnWidth(name) / std::max(both, 1)));
    if (!isColumnHidden(waveform)) {
        setColumnWidth(waveform, room - columnWidth(name));
    }
}

bool ResultList::setOpened(int row, bool isOpened) {
    const db::SoundRow* shown = model_.rowAt(row);
    if (shown == nullptr || shown->eventCount < 2) {
        return false;
    }
    const db::Hit hit = model_.hits()[static_cast<std::size_t>(row)];
    if (hit.isAlone && !isOpened) {
        const int ofFile = row - static_cast<int>(hit.part);
        selectRows({ofFile});
        standOn(ofFile);
    }
    emit openWanted(hit, isOpened);
    return true;
}

bool ResultList::rateAt(QPoint point) {
    const QModelIndex index = indexAt(point);
    const db::SoundRow* row = model_.rowAt(index.row());
    const std::optional<int> star = ResultDelegate::starAt(visualRect(index), point);
    if (static_cast<Column>(index.column()) != Column::Rating || row == nullptr || !star) {
        return false;
    }
    if (*star == 0) {
        emit changeWanted(tr("favourite"),
                          {db::SetFavourite{row->hit.sound, !annotationsIn(*row).favourite,
                                            row->hit.editedPart()}});
    } else {
        emit changeWanted(
            tr("rating"),
            {db::SetRating{row->hit.sound, *star == annotationsIn(*row).rating ? 0 : *star,
                           row->hit.editedPart()}});
    }
    return true;
}

} // namespace sonomorph::ui
