#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/signal/dsp/Samples.h"

#include <cassert>
#include <string>

namespace sonomorph::training {

/// What a sound may be labelled as: a profile's classes, and for the gesture also "none".
inline std::vector<std::string> labelsOf(morphology::Profile profile) {
    std::vector<std::string> names;
    for (const morphology::ProfileClass& known : morphology::infoOf(profile).classes) {
        names.emplace_back(known.name);
    }
    names.resize(names.size() + (profile == morphology::Profile::Gesture ? 1 : 0), "none");
    return names;
}

inline std::optional<morphology::ClassIndex> findLabel(morphology::Profile profile,
                                                       std::string_view name) {
    return profile == morphology::Profile::Gesture && name == "none"
               ? morphology::noGesture
               : morphology::findClass(profile, name);
}

/// The true classes of a sound, as far as they are known.
struct Labels {
    morphology::PerProfile<std::optional<morphology::ClassIndex>> classes;

    void set(morphology::Profile profile, std::string_view name) {
        classes[profile] = findLabel(profile, name);
        assert(classes[profile]);
    }
    bool is(morphology::Profile profile, std::string_view name) const {
        return classes[profile] == findLabel(profile, name).value();
    }
};

/// Recordings to build a sound from; where one is null, a synthetic source stands in.
struct RawMaterial {
    const Samples* steady = nullptr; ///< one texture or held note, even in level and in pitch
    const Samples* hit = nullptr;    ///< one short hit
};

struct Clip {
    Samples samples;
    Labels labels;
};

} // namespace sonomorph::training
