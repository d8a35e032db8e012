#pragma once

#include "ui/results/ResultModel.h"

#include <QAbstractItemDelegate>

namespace sonomorph::ui {

/// Draws the cells of the result list.
class ResultDelegate : public QAbstractItemDelegate {
public:
    ResultDelegate(const ResultModel& model, QObject* parent);

    void setPlaying(std::optional<db::Hit> sound) { playing_ = sound; }
    /// The collection whose sounds are marked.
    void setCollection(const std::string& name) { collection_ = name; }

    static constexpr int heart = 0;
    static constexpr int collectionMark = db::maxRating + 1;
    /// Hit-tests a rating cell: `heart`, `collectionMark`, or a star counted from 1.
    static std::optional<int> starAt(const QRect& cell, QPoint point);

    /// The area of a name cell that expands its row.
    static QRect openerIn(const QRect& cell);

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

private:
    const ResultModel& model_;
    std::optional<db::Hit> playing_;
    std::string collection_;
};

} // namespace sonomorph::ui
