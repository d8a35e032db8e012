#include "core/analysis/descriptors/FilterTracker.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <utility>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t framesBetweenDecisions = 3000;
constexpr float impossible = -1e30F;

} // namespace

dsp::FilterBank FilterTracker::filtersFor(const Spectrum& spectrum) {
    return dsp::FilterBank::mel(filterCount, 0, 16000, spectrum.binHz(), spectrum.size());
}

FilterTracker::Excitation FilterTracker::excitationOf(const Spectrum& spectrum,
                                                      const dsp::FilterBank& filters) {
    Excitation excitation{};
    if (!spectrum.isSilent()) {
        filters.apply(spectrum.components().powers(), excitation);
        dsp::logarithms(excitation, 1 / std::max(dsp::sum(excitation), 1e-30F), 1e-8F, excitation);
    }
    return excitation;
}

FilterTracker::FilterTracker() {
    // Enough for most sounds, which then never cause a reallocation.
    history_.reserve(framesBetweenDecisions / 8);
    for (std::size_t index = 0; index < stepScores_.size(); ++index) {
        const float deviations = (static_cast<float>(index) - longestStep) / 5;
        stepScores_[index] = -deviations * deviations / 2;
    }
    scores_.fill(impossible);
    std::fill_n(&scores_[longestStep], filterCount, 0.0F);
}

void FilterTracker::add(const Excitation& excitation) {
    std::array<float, filterCount> best{};
    dsp::findBestScores(history_.emplace_back(scores_), stepScores_, best);
    dsp::addScaled(excitation, 1, best);
    dsp::scaleAndFloor(best, 1, -best[dsp::placeOfMaximum(best)], impossible,
                       {&scores_[longestStep], filterCount});
    if (history_.size() == framesBetweenDecisions) {
        decide();
    }
}

std::vector<float> FilterTracker::finish() {
    decide();
    return std::move(path_);
}

void FilterTracker::decide() {
    std::size_t filter = dsp::placeOfMaximum({&scores_[longestStep], filterCount});
    const std::size_t decided = path_.size();
    path_.resize(decided + history_.size());
    for (std::size_t frame = history_.size(); frame-- > 0;) {
        path_[decided + frame] = static_cast<float>(filter);
        std::array<float, 2 * longestStep + 1> arrivals = stepScores_;
        dsp::addScaled({&history_[frame][filter], arrivals.size()}, 1, arrivals);
        filter = filter + dsp::placeOfMaximum(arrivals) - longestStep;
    }
    history_.clear();
}

} // namespace sonomorph::descriptors
