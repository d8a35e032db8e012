#include "core/morphology/ProfileModels.h"

#include "core/dsp/VectorMath.h"
#include "core/learning/Network.h"

#include <stdexcept>

namespace sonomorph::morphology {
namespace {

constexpr std::string_view dynamicText =
#include "models/dynamic.txt.inc"
    ;
constexpr std::string_view melodicText =
#include "models/melodic.txt.inc"
    ;
constexpr std::string_view iterationText =
#include "models/iteration.txt.inc"
    ;

learning::Network parse(std::string_view text) {
    Result<learning::Network> network = learning::Network::fromText(text);
    if (!network) {
        throw std::logic_error("a built-in model is damaged: " + network.failure().reason);
    }
    return std::move(*network);
}

} // namespace

std::vector<float> probabilitiesOf(Profile profile, const Features& features) {
    static const std::array<learning::Network, modelledProfiles.size()> networks{
        parse(dynamicText), parse(melodicText), parse(iterationText)};
    const learning::Network& network = networks.at(static_cast<std::size_t>(profile));
    if (network.featureCount() != features.size()) {
        throw std::logic_error("a built-in model was fitted on other features; run train");
    }
    return network.probabilities(features);
}

Verdict judge(Profile profile, const Features& features) {
    return verdictFrom(probabilitiesOf(profile, features));
}

Verdict verdictFrom(std::span<const float> probabilities) {
    const std::size_t best = dsp::placeOfMaximum(probabilities);
    return {static_cast<ClassIndex>(best), probabilities[best]};
}

} // namespace sonomorph::morphology
