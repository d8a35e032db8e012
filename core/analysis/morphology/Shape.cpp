#include "core/analysis/morphology/Shape.h"

#include <algorithm>

namespace sonomorph::morphology {

Chances Chances::from(std::span<const float> probabilities) {
    Chances chances;
    std::ranges::transform(probabilities, chances.surprisals.begin(), [](float probability) {
        const float steps = -stepsPerNat * std::log(probability);
        return static_cast<std::uint8_t>(std::lround(std::fmax(std::fmin(steps, impossible), 0)));
    });
    return chances;
}

Chances Chances::around(Profile profile, const Verdict& verdict) {
    const std::size_t count = infoOf(profile).classes.size();
    const float other = (1 - verdict.confidence) / static_cast<float>(count - 1);
    std::array<float, maxClassCount> probabilities{};
    std::fill_n(probabilities.begin(), count, std::min(other, secondClassChance / 2));
    probabilities[verdict.classIndex] = verdict.confidence;
    return from(probabilities);
}

bool Shape::answersTo(Profile profile, std::size_t classIndex) const {
    static const std::uint8_t most = Chances::from({&secondClassChance, 1}).surprisals[0];
    return verdicts[profile] && (verdicts[profile]->classIndex == classIndex ||
                                 chances[profile].surprisals[classIndex] <= most);
}

} // namespace sonomorph::morphology
