#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/signal/dsp/Samples.h"

namespace sonomorph::training {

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

} // namespace sonomorph::training
