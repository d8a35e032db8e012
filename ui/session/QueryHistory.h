#pragma once

#include "db/search/Query.h"

namespace sonomorph {

/// The queries made so far, for back and forward. Typing a word or moving a slider is one step.
class QueryHistory {
public:
    explicit QueryHistory(const Query& first = {}) : steps_{first} {}

    const Query& current() const { return steps_[place_]; }

    void visit(const Query& query);

    bool canGoBack() const { return place_ > 0; }
    bool canGoForward() const { return place_ + 1 < steps_.size(); }
    void goBack();
    void goForward();

private:
    enum class Gesture { Other, Typing, Weights, Duration, Sketch };

    Gesture gestureTo(const Query& next) const;

    std::vector<Query> steps_;
    std::size_t place_ = 0;
    Gesture lastGesture_ = Gesture::Other;
};

/// The query with nothing to filter or rank by. How the user likes to search is kept.
Query cleared(const Query& query);

} // namespace sonomorph
