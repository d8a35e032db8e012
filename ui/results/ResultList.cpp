#include "ui/results/ResultList.h"

#include "ui/results/ColumnWidths.h"
#include "ui/results/ResultDelegate.h"
#include "ui/style/Controls.h"
#include "ui/style/FieldWording.h"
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

/// QItemSelection slows down with the number of disjoint ranges.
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

void ResultList::markCollection(const std::string& name) {
    delegate_->setCollection(name);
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
    if (row < 0 || row >= model_.rowCount()) {
        return;
    }
    const bool isCurrent = row == currentIndex().row();
    selectionModel()->setCurrentIndex(model_.index(row, 0), QItemSelectionModel::ClearAndSelect |
                                                                QItemSelectionModel::Rows);
    if (isCurrent) {
        emit chosen(model_.hits()[static_cast<std::size_t>(row)]);
    }
}

void ResultList::step(int rows) {
    const int from = currentIndex().row();
    const int to = from < 0 ? 0 : std::clamp(from + rows, 0, model_.rowCount() - 1);
    if (to != from) {
        choose(to);
    } else {
        selectRows({to});
    }
}

void ResultList::saveColumns(QVariantMap& settings) const {
    settings["columns"] = horizontalHeader()->saveState();
    settings["fieldColumns"] = toQStrings(model_.fields());
    settings["nameShare"] = widths_->nameShare();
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
            widths_->share();
        });
    }
}

void ResultList::restoreColumns(const QVariantMap& settings) {
    for (const QString& field : settings.value("fieldColumns").toStringList()) {
        model_.setShowsField(field.toStdString(), true);
    }
    const int narrowestPx = horizontalHeader()->minimumSectionSize();
    horizontalHeader()->restoreState(settings.value("columns").toByteArray());
    horizontalHeader()->setMinimumSectionSize(narrowestPx);
    for (int column = 0; column < model_.columnCount(); ++column) {
        // Icons and stars do not shrink, so their columns must not.
        const ColumnInfo info = model_.infoAt(column);
        const bool isDrawn =
            !info.profiles.empty() || static_cast<Column>(column) == Column::Rating;
        if (!isColumnHidden(column)) {
            setColumnWidth(column,
                           std::max(columnWidth(column), isDrawn ? info.widthPx : narrowestPx));
        }
        if (column < columnCount) {
            columnMenu_->actions()[column]->setChecked(!isColumnHidden(column));
        }
    }
    widths_->setNameShare(settings.value("nameShare").toDouble());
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
    // A press on the selection may start a drag, so the click is deferred until release.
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
        choose(row);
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
    } else if (event->key() == Qt::Key_Backspace) {
        emit typingWanted();
    } else if (isPlain && (event->key() == Qt::Key_Down || event->key() == Qt::Key_Up)) {
        step(event->key() == Qt::Key_Down ? 1 : -1);
    } else if (isPlain && (event->key() == Qt::Key_Right || event->key() == Qt::Key_Left)) {
        if (currentIndex().isValid()) {
            setOpened(currentIndex().row(), event->key() == Qt::Key_Right);
        }
    } else if (isPlain && (event->key() == Qt::Key_Home || event->key() == Qt::Key_End)) {
        choose(event->key() == Qt::Key_Home ? 0 : model_.rowCount() - 1);
    } else if (event->text().isEmpty() || event->matches(QKeySequence::SelectAll)) {
        // Text keys are not forwarded: Qt's keyboard search would read every row.
        QTableView::keyPressEvent(event);
    }
}

void ResultList::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    widths_->share();
}

/// Skips Qt's handler, which would make the first row current and so play it.
void ResultList::focusInEvent(QFocusEvent* /*event*/) {
    viewport()->update();
}

void ResultList::setUpColumns() {
    QHeaderView* header = horizontalHeader();
    header->setAccessibleName(tr("Columns"));
    header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    header->setSectionsMovable(true);
    header->setHighlightSections(false);
    // The headers get their own selection model; with the list's, painting would query every row.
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
        QAction* action =
            columnMenu_->addAction(QCoreApplication::translate("Columns", info.title));
        action->setCheckable(true);
        action->setEnabled(static_cast<Column>(column) != Column::Name);
        connect(action, &QAction::triggered, this, [this, column](bool shown) {
            setColumnHidden(column, !shown);
            widths_->share();
        });
    }
    fieldMenu_ = columnMenu_->addMenu(tr("Metadata"));
    connect(columnMenu_, &QMenu::aboutToShow, this, &ResultList::fieldsWanted);
    columnMenu_->addSeparator();
    addCommand(*columnMenu_, "resetColumns", tr("Reset the columns"), {},
               [this] { resetColumns(); });
    widths_ = new ColumnWidths(*this);
    resetColumns();
}

void ResultList::resetColumns() {
    for (const std::string& field : std::vector(model_.fields())) {
        model_.setShowsField(field, false);
    }
    for (int column = 0; column < columnCount; ++column) {
        const ColumnInfo& info = infoOf(static_cast<Column>(column));
        horizontalHeader()->moveSection(horizontalHeader()->visualIndex(column), column);
        setColumnWidth(column, info.widthPx);
        setColumnHidden(column, !info.isShownAtFirst);
        columnMenu_->actions()[column]->setChecked(info.isShownAtFirst);
    }
    widths_->setNameShare(ColumnWidths::usualNameShare);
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
    if (*star == ResultDelegate::collectionMark) {
        emit collectWanted({row->hit});
    } else if (*star == ResultDelegate::heart) {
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
