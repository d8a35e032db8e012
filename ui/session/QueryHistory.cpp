#include "ui/session/QueryHistory.h"

namespace sonomorph::ui {
namespace {

constexpr std::size_t maxSteps = 500;

template <class... Field>
bool differsOnlyIn(db::Query first, const db::Query& second, Field db::Query::*... fields) {
    ((first.*fields = second.*fields), ...);
    return first == second;
}

} // namespace

void QueryHistory::visit(const db::Query& query) {
    if (query == current()) {
        return;
    }
    const Gesture gesture = gestureTo(query);
    const std::string& text = current().text;
    const bool isNewWord =
        gesture == Gesture::Typing &&
        (query.text.empty() || !(query.text.starts_with(text) || text.starts_with(query.text)));
    const bool continues = gesture != Gesture::Other && gesture == lastGesture_ && !isNewWord;
    steps_.resize(continues ? place_ : place_ + 1);
    steps_.push_back(query);
    if (steps_.size() > maxSteps) {
        steps_.erase(steps_.begin());
    }
    place_ = steps_.size() - 1;
    lastGesture_ = gesture;
}

void QueryHistory::goBack() {
    place_ -= canGoBack() ? 1U : 0U;
    lastGesture_ = Gesture::Other;
}

void QueryHistory::goForward() {
    place_ += canGoForward() ? 1U : 0U;
    lastGesture_ = Gesture::Other;
}

QueryHistory::Gesture QueryHistory::gestureTo(const db::Query& next) const {
    if (differsOnlyIn(current(), next, &db::Query::text)) {
        return Gesture::Typing;
    }
    if (differsOnlyIn(current(), next, &db::Query::weights, &db::Query::imitationWeights)) {
        return Gesture::Weights;
    }
    if (differsOnlyIn(current(), next, &db::Query::minDurationS, &db::Query::maxDurationS)) {
        return next.minDurationS || next.maxDurationS ? Gesture::Duration : Gesture::Other;
    }
    if (differsOnlyIn(current(), next, &db::Query::sketch) && !next.sketch.empty()) {
        return Gesture::Sketch;
    }
    return Gesture::Other;
}

db::Query rankedAs(db::Query conditions, const db::Query& ranking) {
    conditions.like = ranking.like;
    conditions.unlike = ranking.unlike;
    conditions.useThesaurus = ranking.useThesaurus;
    conditions.foldsDuplicates = ranking.foldsDuplicates;
    conditions.weights = ranking.weights;
    conditions.imitationWeights = ranking.imitationWeights;
    conditions.sortKey = ranking.sortKey;
    conditions.sortProfile = ranking.sortProfile;
    conditions.sortField = ranking.sortField;
    conditions.reversed = ranking.reversed;
    return conditions;
}

db::Query cleared(const db::Query& query) {
    db::Query empty = rankedAs({}, query);
    empty.like.clear();
    empty.unlike.clear();
    return empty;
}

} // namespace sonomorph::ui
