#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/signal/dsp/AnalysisRate.h"

#include <vector>

namespace sonomorph::training {

/// Mono, at the analysis rate.
using Samples = std::vector<float>;

/// The true classes of a sound, as far as they are known.
struct Labels {
    morphology::PerProfile<std::optional<morphology::ClassIndex>> classes;

    void set(morphology::Profile profile, std::string_view name) {
        classes[profile] = morphology::classNamed(profile, name);
    }
    bool is(morphology::Profile profile, std::string_view name) const {
        return classes[profile] == morphology::classNamed(profile, name);
    }
};

struct Clip {
    Samples samples;
    Labels labels;
};

inline double lengthS(const Samples& samples) {
    return static_cast<double>(samples.size()) / dsp::analysisRateHz;
}

inline std::size_t samplesIn(double seconds) {
    return static_cast<std::size_t>(seconds * dsp::analysisRateHz);
}

} // namespace sonomorph::training
