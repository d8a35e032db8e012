#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"
#include "core/analysis/learning/Standardiser.h"
#include "core/base/Result.h"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::learning {

struct NetworkOptions {
    std::vector<std::size_t> hiddenSizes; ///< of the ReLU layers; none gives logistic regression
    std::size_t members = 1;              ///< networks from other seeds, whose answers are averaged
    std::size_t epochs = 40;              ///< raised for small sets, to make at least 500 steps
    std::size_t batchSize = 128;
    float learningRate = 0.01F; ///< Adam's at the start; it falls to 0 along a cosine
    float weightDecay = 0.001F; ///< λ of the penalty λ/2 Σw² beside the mean cross-entropy
    float inputNoise = 0;       ///< added while fitting, in deviations of each feature
    std::uint64_t seed = 1;

    bool operator==(const NetworkOptions&) const = default;
};

/// An ensemble of small softmax networks. It standardises the features itself, replaces undefined
/// features by their mean, and clamps each to six standard deviations.
class Network final : public Classifier {
public:
    /// One row of weights per input, then a row of biases; one column per output.
    using Layer = Matrix;
    using Member = std::vector<Layer>;

    /// Minimises the cross-entropy, with all classes counting the same.
    static Network fit(const Examples& examples, const NetworkOptions& options);

    static Result<Network> fromText(std::string_view text);

    /// Lines of numbers, the same in every locale. Weights keep four significant digits.
    std::string toText() const;

    std::size_t featureCount() const { return standardiser_.means.size(); }
    std::size_t classCount() const { return members_.front().back().columns(); }

    std::vector<float> probabilities(std::span<const float> features) const override;

private:
    Network() = default;
    std::vector<float> inputsFor(std::span<const float> features) const;

    Standardiser standardiser_;
    std::vector<Member> members_;
};

} // namespace sonomorph::learning
