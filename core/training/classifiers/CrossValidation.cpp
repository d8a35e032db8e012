#include "core/training/classifiers/CrossValidation.h"

#include "core/analysis/learning/Random.h"

#include <limits>
#include <map>
#include <set>

namespace sonomorph::classifiers {
namespace {

using Rows = std::vector<std::size_t>;

/// Large groups are placed first, while small ones can still balance the folds.
std::vector<Rows> groupsToPlace(const learning::Examples& examples, std::uint64_t seed) {
    std::map<std::size_t, Rows> byNumber;
    for (std::size_t row = 0; row < examples.size(); ++row) {
        byNumber[examples.groups.empty() ? row : examples.groups[row]].push_back(row);
    }
    std::vector<Rows> groups;
    groups.reserve(byNumber.size());
    for (auto& [number, rows] : byNumber) {
        groups.push_back(std::move(rows));
    }
    learning::Random(seed).shuffle(groups);
    std::ranges::stable_sort(groups, std::greater<>(), &Rows::size);
    return groups;
}

} // namespace

std::vector<std::size_t> stratifiedFolds(const learning::Examples& examples, std::size_t foldCount,
                                         std::uint64_t seed) {
    assert(foldCount > 0);
    learning::BasicMatrix<std::size_t> placed(foldCount, examples.classCount);
    std::vector<std::size_t> foldSizes(foldCount);
    std::vector<std::size_t> folds(examples.size());
    for (const Rows& group : groupsToPlace(examples, seed)) {
        std::size_t best = 0;
        std::pair<std::size_t, std::size_t> leastLoad{std::numeric_limits<std::size_t>::max(), 0};
        for (std::size_t fold = 0; fold < foldCount; ++fold) {
            std::pair<std::size_t, std::size_t> load{0, foldSizes[fold]};
            for (const std::size_t row : group) {
                load.first += placed(fold, examples.labels[row]);
            }
            if (load < leastLoad) {
                leastLoad = load;
                best = fold;
            }
        }
        foldSizes[best] += group.size();
        for (const std::size_t row : group) {
            folds[row] = best;
            ++placed(best, examples.labels[row]);
        }
    }
    return folds;
}

std::vector<std::size_t> crossPredict(const learning::Examples& examples,
                                      std::span<const std::size_t> folds, const Fitter& fit) {
    assert(folds.size() == examples.size());
    std::vector<std::size_t> predictions(examples.size());
    for (const std::size_t fold : std::set<std::size_t>(folds.begin(), folds.end())) {
        Rows training;
        Rows held;
        for (std::size_t row = 0; row < folds.size(); ++row) {
            (folds[row] == fold ? held : training).push_back(row);
        }
        assert(!training.empty());
        const std::unique_ptr<learning::Classifier> classifier =
            fit(learning::withRows(examples, training));
        for (const std::size_t row : held) {
            predictions[row] = classifier->classify(examples.features.row(row));
        }
    }
    return predictions;
}

Confusion crossValidate(const learning::Examples& examples, std::span<const std::size_t> folds,
                        const Fitter& fit) {
    const std::vector<std::size_t> predictions = crossPredict(examples, folds, fit);
    Confusion confusion(examples.classCount);
    for (std::size_t row = 0; row < examples.size(); ++row) {
        confusion.add(examples.labels[row], predictions[row]);
    }
    return confusion;
}

} // namespace sonomorph::classifiers
