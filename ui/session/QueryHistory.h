#pragma once

#include "db/search/query/Query.h"

namespace sonomorph::ui {

/// The queries made so far, for back and forward. Typing a word or moving a slider is one step.
class QueryHistory {
public:
    explicit QueryHistory(const db::Query& first = {}) : steps_{first} {}

    const db::Query& current() const { return steps_[place_]; }

    void visit(const db::Query& query);

    bool canGoBack() const { return place_ > 0; }
    bool canGoForward() const { return place_ + 1 < steps_.size(); }
    void goBack();
    void goForward();

private:
    enum class Gesture { Other, Typing, Weights, Duration, Sketch };

    Gesture gestureTo(const db::Query& next) const;

    std::vector<db::Query> steps_;
    std::size_t place_ = 0;
    Gesture lastGesture_ = Gesture::Other;
};

/// `conditions` with the examples, weights, sort order and search options of `ranking`.
db::Query rankedAs(db::Query conditions, const db::Query& ranking);

/// Removes all filters and examples, but keeps the weights, sort order and search options.
db::Query cleared(const db::Query& query);

} // namespace sonomorph::ui
