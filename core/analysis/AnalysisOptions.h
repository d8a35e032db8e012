#pragma once

#include "core/analysis/morphology/ProfileModels.h"
#include "core/analysis/morphology/Splitting.h"
#include "core/base/TimeSpan.h"

#include <functional>
#include <optional>
#include <span>

namespace sonomorph::analysis {

struct AnalysisOptions {
    /// Analyses only this stretch. Times in the result still count from the start of the file.
    std::optional<TimeSpan> region;

    /// Scales the sound to a peak of 1 first, so that no descriptor depends on its gain.
    bool normalise = false;

    /// The grid of the virtual fundamental, in semitones: 0.5 gives quarter-tones.
    float temperedDivision = 1.0F;

    morphology::Splitting splitting;
    /// Gets each frame's time and descriptors, by `Descriptor::slot`, with NaN where undefined.
    std::function<void(double timeS, std::span<const float> values)> onFrame;

    /// Called many times a second with the seconds of audio done. Returning false gives up.
    std::function<bool(double doneS)> onProgress;

    /// Takes the sound for an effect whatever it is, as when a voice imitates one.
    bool isEffect = false;

    /// Others than the shipped ones, to score them. They must outlive the analysis.
    const morphology::ProfileModels* models = nullptr;

    /// How many may share a long sound. The results do not depend on it. With more than one,
    /// `onProgress` may be called on any of them, but on one at a time.
    unsigned threads = 1;
};

} // namespace sonomorph::analysis
