#include "core/descriptors/FilterTracker.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <utility>

namespace sonomorph {
namespace {

constexpr std::size_t framesBetweenDecisions = 3000;
constexpr float impossible = -1e30F;

} // namespace

FilterTracker::FilterTracker(const Spectrum& spectrum)
    : filters_(FilterBank::mel(filterCount, 0, 16000, spectrum.binHz(), spectrum.size())) {
    for (std::size_t index = 0; index < stepScores_.size(); ++index) {
        const float deviations = (static_cast<float>(index) - longestStep) / 5;
        stepScores_[index] = -deviations * deviations / 2;
    }
    scores_.fill(impossible);
    std::fill_n(&scores_[longestStep], filterCount, 0.0F);
}

void FilterTracker::add(const Spectrum& spectrum) {
    std::array<float, filterCount> excitation{};
    if (!spectrum.isSilent()) {
        filters_.apply(spectrum.components().powers(), excitation);
        logarithms(excitation, 1 / std::max(sum(excitation), 1e-30F), 1e-8F, excitation);
    }
    std::array<float, filterCount> best{};
    std::array<float, filterCount> steps{};
    findBestSteps(scores_, stepScores_, best, steps);
    addScaled(excitation, 1, best);
    scaleAndFloor(best, 1, -std::ranges::max(best), impossible,
                  {&scores_[longestStep], filterCount});
    std::ranges::transform(steps, steps_.emplace_back().begin(),
                           [](float step) { return static_cast<std::uint8_t>(step); });
    if (steps_.size() == framesBetweenDecisions) {
        decide();
    }
}

std::vector<float> FilterTracker::finish() {
    decide();
    std::fill_n(&scores_[longestStep], filterCount, 0.0F);
    return std::exchange(path_, {});
}

void FilterTracker::decide() {
    std::size_t filter = placeOfMaximum({&scores_[longestStep], filterCount});
    const std::size_t decided = path_.size();
    path_.resize(decided + steps_.size());
    for (std::size_t frame = steps_.size(); frame-- > 0;) {
        path_[decided + frame] = static_cast<float>(filter);
        filter = filter + steps_[frame][filter] - longestStep;
    }
    steps_.clear();
}

} // namespace sonomorph
