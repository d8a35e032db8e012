#include "core/training/Retrieval.h"

#include "core/analysis/Analyse.h"
#include "core/base/Parallel.h"
#include "core/similarity/Ranker.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

/// The whole first; none for silence.
using Parts = std::vector<similarity::Signature>;

Result<Parts> partsOf(const LabelledSound& sound) {
    const Result<analysis::Analysis> analysis = analysis::analyseFile(sound.path);
    if (!analysis) {
        return failureIn(sound.path, analysis.failure());
    }
    Parts parts;
    for (const analysis::Part& event : analysis->events) {
        parts.push_back(event.signature);
    }
    if (parts.size() > 1) {
        parts.insert(parts.begin(), analysis->whole.signature);
    }
    return parts;
}

bool mayAnswer(const LabelledSound& result, const LabelledSound& query) {
    const bool sharesGroup =
        query.cells.size() > 1 && !query.cells[1].empty() && query.cells[1] == result.cells[1];
    return result.path != query.path && !result.cells[0].empty() && !sharesGroup;
}

/// The classes of the ten best results, best first.
std::vector<std::string_view> topClasses(std::span<const LabelledSound> sounds,
                                         std::span<const Result<Parts>> parts, std::size_t query,
                                         const similarity::AspectValues& weights) {
    const similarity::Ranker ranker({{parts[query]->front()}, {}, weights});
    std::vector<std::pair<float, std::size_t>> ranked;
    std::vector<float> scores;
    for (std::size_t other = 0; other < sounds.size(); ++other) {
        if (!parts[other]->empty() && mayAnswer(sounds[other], sounds[query])) {
            scores.resize(parts[other]->size());
            ranker.score(*parts[other], scores);
            ranked.emplace_back(-std::ranges::max(scores), other);
        }
    }
    std::ranges::sort(ranked);
    std::vector<std::string_view> classes;
    for (std::size_t rank = 0; rank < std::min<std::size_t>(ranked.size(), 10); ++rank) {
        classes.emplace_back(sounds[ranked[rank].second].cells[0]);
    }
    return classes;
}

} // namespace

Result<RetrievalScore> scoreRetrieval(std::span<const LabelledSound> sounds,
                                      const similarity::AspectValues& weights) {
    std::vector<Result<Parts>> parts(sounds.size(), Failure{});
    forEachInParallel(sounds.size(),
                      [&](std::size_t index) { parts[index] = partsOf(sounds[index]); });
    for (const Result<Parts>& some : parts) {
        if (!some) {
            return some.failure();
        }
    }
    RetrievalScore score;
    for (std::size_t query = 0; query < sounds.size(); ++query) {
        const std::string& label = sounds[query].cells[0];
        const std::vector<std::string_view> top = label.empty() || parts[query]->empty()
                                                      ? std::vector<std::string_view>()
                                                      : topClasses(sounds, parts, query, weights);
        if (!top.empty()) {
            // The nearest wins unless the next two agree.
            const std::string_view elected = top.size() >= 3 && top[1] == top[2] ? top[1] : top[0];
            ++score.queries;
            score.vote += elected == label ? 1 : 0;
            score.precisionAt10 += static_cast<double>(std::ranges::count(top, label)) /
                                   static_cast<double>(top.size());
        }
    }
    if (score.queries == 0) {
        return Failure{"no labelled sound has another to find outside its own group"};
    }
    score.vote /= static_cast<double>(score.queries);
    score.precisionAt10 /= static_cast<double>(score.queries);
    return score;
}

} // namespace sonomorph::training
