#include "core/analysis/morphology/Beats.h"

#include "core/analysis/descriptors/Timing.h"
#include "core/signal/dsp/Statistics.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace sonomorph::morphology {
namespace {

/// Peak picking with hysteresis: the maxima that the level rises to and falls from by `depthDb`,
/// with silence assumed around the sound. Maxima 20 dB below the loudest are left out.
std::vector<std::size_t> swellsIn(std::span<const float> levels, float depthDb) {
    std::vector<std::size_t> swells;
    std::size_t top = 0;
    float bottomDb = 0;
    bool isRising = true;
    for (std::size_t place = 0; place <= levels.size(); ++place) {
        const float db = place < levels.size() ? levels[place] : -200.0F;
        if (isRising && db < levels[top] - depthDb) {
            if (levels[top] > -20) {
                swells.push_back(top);
            }
            isRising = false;
            bottomDb = db;
        } else if (isRising ? db > levels[top] : db > bottomDb + depthDb) {
            top = place;
            isRising = true;
        } else {
            bottomDb = std::min(bottomDb, db);
        }
    }
    return swells;
}

} // namespace

Beats beatsIn(std::span<const float> levels, float depthDb) {
    const std::vector<std::size_t> swells = swellsIn(levels, depthDb);
    Beats beats{swells.size()};
    if (swells.size() < 2) {
        return beats;
    }
    std::vector<float> gapsS;
    std::vector<float> topsDb{levels[swells[0]]};
    std::vector<float> changes;
    for (std::size_t index = 1; index < swells.size(); ++index) {
        gapsS.push_back(static_cast<float>(static_cast<double>(swells[index] - swells[index - 1]) /
                                           descriptors::fineRateHz));
        topsDb.push_back(levels[swells[index]]);
        if (index > 1) {
            changes.push_back(std::min(std::abs(std::log2(gapsS.back() / gapsS[index - 2])), 1.0F));
        }
    }
    beats.periodS = dsp::quantile(gapsS, 0.5F);
    std::size_t run = 1;
    for (const float gapS : gapsS) {
        run = gapS < 2 * beats.periodS ? run + 1 : 1;
        beats.longestRun = std::max(beats.longestRun, run);
    }
    beats.unevenness = changes.empty() ? 1.0F : dsp::meanOf(changes);
    beats.reach = static_cast<float>(swells.back() - swells[0]) / static_cast<float>(levels.size());
    beats.spreadDb = dsp::deviationOf(topsDb);
    return beats;
}

} // namespace sonomorph::morphology
