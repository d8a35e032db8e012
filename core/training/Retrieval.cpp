#include "core/training/Retrieval.h"

#include "core/analysis/Analyse.h"
#include "core/analysis/TypicalTake.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/base/Parallel.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

/// A sound as a search sees it.
struct Searched {
    similarity::Signature asExample{};
    std::vector<analysis::Part> parts; ///< the whole first; none for silence
};

Result<Searched> searchedOf(const LabelledSound& sound) {
    const Result<analysis::Analysis> analysis = analysis::analyseFile(sound.path);
    if (!analysis) {
        return failureIn(sound.path, analysis.failure());
    }
    Searched searched{analysis::typicalTakeOf(*analysis).value_or(analysis->whole).signature,
                      analysis->events};
    if (searched.parts.size() > 1) {
        searched.parts.insert(searched.parts.begin(), analysis->whole);
    }
    return searched;
}

float bestScoreOf(const similarity::Ranker& ranker, std::span<const analysis::Part> parts) {
    float best = 0;
    for (const analysis::Part& part : parts) {
        float score = 0;
        ranker.score({&part.signature, 1}, {&score, 1});
        const bool isTake = &part != parts.data() && part.role == analysis::Role::Take;
        best = std::max(best, isTake ? analysis::scoreOfTake(score) : score);
    }
    return best;
}

bool mayAnswer(const LabelledSound& result, const LabelledSound& query) {
    const bool sharesGroup =
        query.cells.size() > 1 && !query.cells[1].empty() && query.cells[1] == result.cells[1];
    return result.path != query.path && !result.cells[0].empty() && !sharesGroup;
}

/// The classes of the ten best results, best first.
std::vector<std::string_view> topClasses(std::span<const LabelledSound> sounds,
                                         std::span<const Result<Searched>> all, std::size_t query,
                                         const similarity::AspectValues& weights) {
    const similarity::Ranker ranker({{all[query]->asExample}, {}, weights});
    std::vector<std::pair<float, std::size_t>> ranked;
    for (std::size_t other = 0; other < sounds.size(); ++other) {
        if (!all[other]->parts.empty() && mayAnswer(sounds[other], sounds[query])) {
            ranked.emplace_back(-bestScoreOf(ranker, all[other]->parts), other);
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
    std::vector<Result<Searched>> all(sounds.size(), Failure{});
    forEachInParallel(sounds.size(),
                      [&](std::size_t index) { all[index] = searchedOf(sounds[index]); });
    for (const Result<Searched>& some : all) {
        if (!some) {
            return some.failure();
        }
    }
    RetrievalScore score;
    for (std::size_t query = 0; query < sounds.size(); ++query) {
        const std::string& label = sounds[query].cells[0];
        const std::vector<std::string_view> top = label.empty() || all[query]->parts.empty()
                                                      ? std::vector<std::string_view>()
                                                      : topClasses(sounds, all, query, weights);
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
