#pragma once

#include "db/search/Query.h"
#include "ui/style/Controls.h"

namespace sonomorph::ui {

/// A condition in a few words, such as "descending or stable"; empty if it is not set.
QString conditionText(const db::Query& query, db::Condition condition);

/// The whole active query as chips, each of which clears its part.
class QueryBar : public ChipBar {
    Q_OBJECT

public:
    explicit QueryBar(QWidget* parent = nullptr);

    void showQuery(const db::Query& query);

signals:
    void edited(const sonomorph::db::Query& query);
};

} // namespace sonomorph::ui
