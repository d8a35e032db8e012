#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"
#include "core/analysis/learning/Network.h"
#include "core/base/Result.h"

#include <functional>
#include <memory>
#include <string_view>

namespace sonomorph::classifiers {

/// The classifier chain of Peeters and Deruty (III-A). Its steps run in the order of these fields.
/// After Box-Cox, features are always standardised, and undefined ones take their mean.
struct Chain {
    enum class Selection {
        None,
        InertiaRatio,
        Forward ///< scored by the cross-validated mean recall of a diagonal Gaussian model
    };
    enum class Model { Mixture, Neighbours, Network, Markov, Rules };

    Selection selection = Selection::None;
    std::size_t selectedCount = 20; ///< at most
    bool boxCox = false;
    std::size_t principalComponents = 0; ///< 0 leaves the step out
    bool discriminants = false;

    Model model = Model::Mixture;
    std::size_t mixtureComponents = 1;
    bool fullCovariance = false;
    std::size_t neighbours = 3;
    std::size_t states = 3;
    learning::NetworkOptions network;

    std::uint64_t seed = 1; ///< of every step but the network, which has its own

    bool operator==(const Chain&) const = default;
};

/// The form of a chain's name, for help texts.
inline constexpr std::string_view chainSyntax =
    "any of irmfsp[:N] or sfs[:N], boxcox, pca[:N] and lda, in this order, and then one of "
    "gaussian, gaussian-full, gmm[:N], gmm-full[:N], knn[:N], logistic, network[:N[:N]] and "
    "hmm[:N], "
    "all joined by +; or part alone";

/// Reads a name such as "irmfsp:10+boxcox+lda+gmm".
Result<Chain> parseChain(std::string_view name);

using Transform = std::function<std::vector<float>(std::span<const float>)>;

/// Fits the steps before the model, and applies them to the examples.
Transform fitSteps(learning::Examples& examples, const Chain& chain);

/// Needs at least one example and one feature, and a model other than `Markov`, which takes frames.
std::unique_ptr<learning::Classifier> fitChain(const learning::Examples& examples,
                                               const Chain& chain);

} // namespace sonomorph::classifiers
