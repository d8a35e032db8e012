#include "core/training/classifiers/Rules.h"

#include <array>
#include <numeric>
#include <optional>

namespace sonomorph::classifiers {
namespace {

using RowList = std::vector<std::size_t>;
using Tally = std::vector<double>;

constexpr std::size_t smallestLeaf = 2;

/// The entropy of some counts in bits, times their sum.
double informationOf(std::span<const double> counts) {
    const auto term = [](double count) { return count > 0 ? count * std::log2(count) : 0; };
    return term(std::reduce(counts.begin(), counts.end())) -
           std::transform_reduce(counts.begin(), counts.end(), 0.0, std::plus(), term);
}

/// C4.5's pessimistic estimate: the upper limit of the errors at a confidence of 25%.
double expectedErrors(const Rule& leaf) {
    constexpr double z = 0.6745;
    const auto count = static_cast<double>(leaf.covered);
    if (leaf.wrong == 0) {
        return count * (1 - std::pow(0.25, 1 / count));
    }
    const double rate = std::min((static_cast<double>(leaf.wrong) + 0.5) / count, 1.0);
    return count *
           (rate + z * z / (2 * count) +
            z * std::sqrt(rate * (1 - rate) / count + z * z / (4 * count * count))) /
           (1 + z * z / count);
}

class PartialTree {
public:
    explicit PartialTree(const learning::Examples& examples) : examples_(examples) {}

    /// The largest leaf below these rows. It has no conditions if they are a leaf themselves.
    Rule expand(const RowList& rows) const {
        const Tally tally = tallyOf(rows);
        const auto most = std::ranges::max_element(tally);
        Rule leaf{{},
                  static_cast<std::size_t>(most - tally.begin()),
                  rows.size(),
                  rows.size() - static_cast<std::size_t>(*most)};
        const std::optional<Threshold> split =
            leaf.wrong > 0 ? bestSplit(rows, tally) : std::nullopt;
        if (!split) {
            return leaf;
        }
        std::array<std::pair<Threshold, RowList>, 2> sides{
            {{*split, {}}, {{split->feature, split->value, false}, {}}}};
        for (const std::size_t row : rows) {
            sides[split->holdsFor(examples_.features.row(row)) ? 0 : 1].second.push_back(row);
        }
        std::ranges::stable_sort(sides, {}, [this](const auto& side) {
            return informationOf(tallyOf(side.second)) / static_cast<double>(side.second.size());
        });
        // The purer side comes first, and the other only if that ends as a leaf.
        Rule best;
        double errors = 0;
        for (const auto& [condition, own] : sides) {
            Rule below = expand(own);
            errors += below.conditions.empty() ? expectedErrors(below) : -INFINITY;
            // A later threshold on the same side of the same feature is the stricter one.
            if (std::ranges::none_of(
                    below.conditions, [&first = condition](const Threshold& later) {
                        return later.feature == first.feature && later.isAtMost == first.isAtMost;
                    })) {
                below.conditions.insert(below.conditions.begin(), condition);
            }
            best = below.covered > best.covered ? below : best;
            if (errors < 0) {
                return best;
            }
        }
        return expectedErrors(leaf) <= errors + 0.1 ? leaf : best;
    }

private:
    struct Split {
        Threshold threshold;
        double gain = 0;
        double ratio = 0;
    };

    Tally tallyOf(const RowList& rows) const {
        Tally tally(examples_.classCount);
        for (const std::size_t row : rows) {
            ++tally[examples_.labels[row]];
        }
        return tally;
    }

    /// The threshold with the most information gain, less the cost of choosing it (Quinlan 1996).
    Split splitOn(std::size_t feature, const RowList& rows, Tally above) const {
        std::vector<std::pair<float, std::size_t>> values;
        for (const std::size_t row : rows) {
            const float value = examples_.features(row, feature);
            values.emplace_back(std::isnan(value) ? INFINITY : value, examples_.labels[row]);
        }
        std::ranges::sort(values);
        const double before = informationOf(above);
        Tally below(above.size());
        Split best;
        double candidates = 0;
        double share = 0;
        for (std::size_t count = 1; count + smallestLeaf <= values.size(); ++count) {
            const auto [value, label] = values[count - 1];
            ++below[label];
            --above[label];
            if (count >= smallestLeaf && value < values[count].first) {
                ++candidates;
                const double gain = before - informationOf(below) - informationOf(above);
                if (gain > best.gain) {
                    best = {{feature, value}, gain};
                    share = static_cast<double>(count);
                }
            }
        }
        if (best.gain > 0) {
            best.gain -= std::log2(candidates);
            best.ratio =
                best.gain /
                informationOf(std::array{share, static_cast<double>(values.size()) - share});
        }
        return best;
    }

    /// The best gain ratio among the splits of at least the mean gain.
    std::optional<Threshold> bestSplit(const RowList& rows, const Tally& tally) const {
        std::vector<Split> splits;
        double total = 0;
        for (std::size_t feature = 0; feature < examples_.features.columns(); ++feature) {
            if (const Split split = splitOn(feature, rows, tally); split.gain > 1e-9) {
                splits.push_back(split);
                total += split.gain;
            }
        }
        if (splits.empty()) {
            return std::nullopt;
        }
        const double least = total / static_cast<double>(splits.size()) - 1e-6;
        return std::ranges::max(
                   splits, {},
                   [=](const Split& split) { return split.gain >= least ? split.ratio : 0; })
            .threshold;
    }

    const learning::Examples& examples_;
};

} // namespace

bool Rule::holdsFor(std::span<const float> features) const {
    return std::ranges::all_of(
        conditions, [&](const Threshold& condition) { return condition.holdsFor(features); });
}

RuleList::RuleList(const learning::Examples& examples) : classCount_(examples.classCount) {
    RowList left(examples.size());
    std::iota(left.begin(), left.end(), 0);
    while (!left.empty()) {
        const Rule& rule = rules_.emplace_back(PartialTree(examples).expand(left));
        std::erase_if(left,
                      [&](std::size_t row) { return rule.holdsFor(examples.features.row(row)); });
    }
}

std::vector<float> RuleList::probabilities(std::span<const float> features) const {
    std::vector<float> chances(classCount_);
    chances[std::ranges::find_if(rules_, [&](const Rule& rule) {
                return rule.holdsFor(features);
            })->label] = 1;
    return chances;
}

} // namespace sonomorph::classifiers
