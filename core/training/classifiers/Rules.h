#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"

namespace sonomorph::classifiers {

struct Threshold {
    std::size_t feature = 0;
    float value = 0;
    bool isAtMost = true; ///< or else above it, or undefined

    bool holdsFor(std::span<const float> features) const {
        return (features[feature] <= value) == isAtMost;
    }
};

struct Rule {
    std::vector<Threshold> conditions;
    std::size_t label = 0;
    /// Of the examples that no earlier rule took.
    std::size_t covered = 0;
    std::size_t wrong = 0;

    bool holdsFor(std::span<const float> features) const;
};

/// A decision list: the first rule that holds decides, and the last has no condition.
class RuleList final : public learning::Classifier {
public:
    /// By PART (Frank and Witten 1998): each rule is the largest leaf of a partial C4.5 tree on the
    /// examples that are left. Needs one example or more.
    explicit RuleList(const learning::Examples& examples);

    const std::vector<Rule>& rules() const { return rules_; }
    std::vector<float> probabilities(std::span<const float> features) const override;

private:
    std::vector<Rule> rules_;
    std::size_t classCount_;
};

} // namespace sonomorph::classifiers
