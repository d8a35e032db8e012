#pragma once

#include "db/search/query/Query.h"
#include "db/search/query/TextAdvice.h"
#include "ui/style/Controls.h"

namespace sonomorph::ui {

/// A condition in a few words, such as "descending or stable"; empty if it is not set.
QString conditionText(const db::Query& query, db::Condition condition);

/// The active query as chips, each of which removes its condition. Suggestion chips follow: the
/// conditions that a fresh start dropped, icons that match its words, and a spelling correction.
class QueryBar : public ChipBar {
    Q_OBJECT

public:
    explicit QueryBar(QWidget* parent = nullptr);

    /// `narrowed` is the query with its dropped conditions restored; see `Search::narrowed`.
    void showQuery(const db::Query& query, const std::optional<db::Query>& narrowed);
    /// The advice applies to the query shown, until another is shown.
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
