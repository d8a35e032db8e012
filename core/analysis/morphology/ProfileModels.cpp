#include "core/analysis/morphology/ProfileModels.h"

#include "core/analysis/learning/Network.h"
#include "core/signal/dsp/VectorMath.h"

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
constexpr std::string_view kindText =
#include "models/kind.txt.inc"
    ;
constexpr std::string_view surfaceText =
#include "models/surface.txt.inc"
    ;
constexpr std::string_view gestureText =
#include "models/gesture.txt.inc"
    ;

/// Fails only when it is used, so that `train` can still run and replace an outdated model.
class ShippedModel final : public learning::Classifier {
public:
    explicit ShippedModel(std::string_view text) : network_(learning::Network::fromText(text)) {}

    std::vector<float> probabilities(std::span<const float> features) const override {
        if (!network_ || network_->featureCount() != features.size()) {
            throw std::logic_error("a built-in model is damaged or was fitted on other features");
        }
        return network_->probabilities(features);
    }

private:
    Result<learning::Network> network_;
};

/// The class priors, in the order of each profile. They lie between the true shares and equal
/// shares; equal ones would fill the rare classes with doubtful sounds.
std::array<float, maxClassCount> commonnessOf(Profile profile) {
    switch (profile) {
    case Profile::Dynamic:
        return {1, 1, 1, 1.3F, 1, 0.7F};
    case Profile::Melodic:
        return {1, 1, 2, 0.7F, 0.25F, 1};
    case Profile::Iteration:
        return {1.5F, 1, 1};
    case Profile::Kind:
        return {2, 1, 0.7F};
    case Profile::Gesture:
        return {0.5F, 0.6F, 0.9F, 1.4F, 1.2F, 1};
    default:
        return {1, 1, 1, 1, 1, 1};
    }
}

} // namespace

const ProfileModels& shippedModels() {
    static const ProfileModels models = [] {
        ProfileModels made;
        const std::array texts{dynamicText, melodicText, iterationText,
                               kindText,    surfaceText, gestureText};
        for (std::size_t index = 0; index < texts.size(); ++index) {
            made[modelledProfiles[index]] = std::make_shared<ShippedModel>(texts[index]);
        }
        return made;
    }();
    return models;
}

std::vector<float> inOpenWorld(Profile profile, std::span<const float> chances) {
    std::vector<float> weighted(chances.size());
    dsp::multiply(chances, commonnessOf(profile), weighted);
    dsp::scaleAndFloor(weighted, 1 / dsp::sum(weighted), 0, 0, weighted);
    return weighted;
}

Verdict verdictFrom(std::span<const float> probabilities) {
    const std::size_t best = dsp::placeOfMaximum(probabilities);
    return {static_cast<ClassIndex>(best), std::min(probabilities[best], 1.0F)};
}

} // namespace sonomorph::morphology
