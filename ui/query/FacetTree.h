#pragma once

#include "db/search/query/Query.h"
#include "db/search/rank/Facets.h"

#include <QTreeWidget>

namespace sonomorph::ui {

/// The categories, libraries, channel counts and rates of what a query finds, with their counts.
/// A click selects or deselects a value; Ctrl+click adds it to the selection.
class FacetTree : public QTreeWidget {
    Q_OBJECT

public:
    explicit FacetTree(QWidget* parent = nullptr);

    void showFacets(const db::Facets& facets);
    void showQuery(const db::Query& query);

signals:
    void edited(const sonomorph::db::Query& query);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    bool isChosen(const QTreeWidgetItem& item) const;
    void toggle(const QTreeWidgetItem* item);

    db::Query query_;
};

} // namespace sonomorph::ui
