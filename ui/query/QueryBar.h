#pragma once

#include "db/search/query/Query.h"
#include "db/search/query/TextAdvice.h"
#include "ui/style/Controls.h"

namespace sonomorph::ui {

/// A condition in a few words, such as "descending or stable"; empty if it is not set.
QString conditionText(const db::Query& query, db::Condition condition);

/// The whole active query as chips, each of which clears its part. Offers follow them: the
/// conditions that were set aside, the icons that its words mean, and the text without its typos.
class QueryBar : public ChipBar {
    Q_OBJECT

public:
    explicit QueryBar(QWidget* parent = nullptr);

    /// `narrowed` is the same within the conditions that it has set aside, if there are any.
    void showQuery(const db::Query& query, const std::optional<db::Query>& narrowed);
    /// For the query that is shown, until another is.
    void showAdvice(const db::TextAdvice& advice);

signals:
    void edited(const sonomorph::db::Query& query);

private:
    void addOffers(std::vector<Chip>& chips);
    void updateChips();

    db::Query query_;
    std::optional<db::Query> narrowed_;
    std::string corrected_;
};

} // namespace sonomorph::ui
