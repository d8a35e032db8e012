#pragma once

#include <QObject>

class QTableView;

namespace sonomorph::ui {

/// Keeps the columns of the result list readable. Name and waveform take up what the others leave,
/// in a proportion that only the user's dragging changes. Where that is too little, the list
/// scrolls.
class ColumnWidths : public QObject {
    Q_OBJECT

public:
    explicit ColumnWidths(QTableView& list);

    /// After the list's width or its columns have changed.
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
