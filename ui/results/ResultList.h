#pragma once

#include "ui/results/ResultModel.h"

#include <QTableView>

namespace sonomorph::ui {

class ColumnWidths;
class ResultDelegate;

/// The results as a table. It keeps the selection while the list changes, and never visits every
/// selected cell as Qt's views would, so that selecting a million rows is quick.
class ResultList : public QTableView {
    Q_OBJECT

public:
    explicit ResultList(ResultModel& model, QWidget* parent = nullptr);

    void showAnswer(const SharedAnswer& answer);
    void showPlaying(std::optional<db::Hit> sound);
    void markCollection(const std::string& name);

    std::vector<db::Hit> selectedHits() const;
    /// Selects the rows, given in rising order, without playing any.
    void selectRows(const std::vector<int>& rows);
    /// Makes a row current for keyboard navigation, without playing it.
    void standOn(int row);
    /// Selects one row and plays it, as a click would.
    void choose(int row);
    void step(int rows);

    /// Which columns are shown, in what order and how wide.
    QMenu* columnMenu() const { return columnMenu_; }
    void saveColumns(QVariantMap& settings) const;
    void restoreColumns(const QVariantMap& settings);
    /// Sets the metadata fields that the column menu offers.
    void offerFields(const std::vector<std::string>& fields);

signals:
    void chosen(sonomorph::db::Hit hit);
    void openWanted(sonomorph::db::Hit hit, bool isOpened);
    void playWanted();
    void dragWanted();
    void typingWanted();
    void collectWanted(const std::vector<sonomorph::db::Hit>& hits);
    void sortWanted(const sonomorph::ui::ColumnInfo& column);
    void fieldsWanted();
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);

protected:
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;

private:
    void setUpColumns();
    void resetColumns();
    /// Expands or collapses a row's file; false if it has only one event.
    bool setOpened(int row, bool isOpened);
    bool rateAt(QPoint point);

    ResultModel& model_;
    ResultDelegate* delegate_;
    ColumnWidths* widths_ = nullptr;
    QMenu* columnMenu_;
    QMenu* fieldMenu_ = nullptr;
    bool isQuiet_ = false; ///< set while the program, not the user, moves the current row
    std::optional<QPoint> pressedAt_;
    bool isClickDeferred_ = false;
};

} // namespace sonomorph::ui
