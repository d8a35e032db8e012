#pragma once

#include <QObject>

class QTableView;

namespace sonomorph::ui {

/// Sizes the columns of the result list. Name and waveform share the remaining width, in a ratio
/// that changes only when the user drags. Below their minimum widths, the list scrolls.
class ColumnWidths : public QObject {
    Q_OBJECT

public:
    explicit ColumnWidths(QTableView& list);

    /// Call after the list's width or its columns have changed.
    void share();

    static constexpr double usualNameShare = 0.6;
    double nameShare() const { return nameShare_; }
    void setNameShare(double share);

private:
    int roomPx() const;
    void follow(int column, int widthPx);

    QTableView& list_;
    double nameShare_ = usualNameShare;
    bool isSharing_ = false;
};

} // namespace sonomorph::ui
