#pragma once

#include "core/dsp/AnalysisRate.h"
#include "core/morphology/Profile.h"

#include <vector>

namespace sonomorph {

/// Mono, at the analysis rate.
using Samples = std::vector<float>;

/// The true classes of a sound, as far as they are known.
struct Labels {
    PerProfile<std::optional<ClassIndex>> classes;

    void set(Profile profile, std::string_view name) {
        classes[profile] = classNamed(profile, name);
    }
    bool is(Profile profile, std::string_view name) const {
        return classes[profile] == classNamed(profile, name);
    }
};

struct Clip {
    Samples samples;
    Labels labels;
};

inline double lengthS(const Samples& samples) {
    return static_cast<double>(samples.size()) / analysisRateHz;
}

inline std::size_t samplesIn(double seconds) {
    return static_cast<std::size_t>(seconds * analysisRateHz);
}

} // namespace sonomorph
