#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/Curves.h"
#include "core/base/Result.h"

namespace sonomorph::live {

/// What a voice can show of a sound.
inline constexpr std::array imitatedProfiles{
    morphology::Profile::Dynamic, morphology::Profile::Melodic, morphology::Profile::Iteration};

/// A voice is not the sound that it imitates, so its timbre and its register do not count. Its
/// length only breaks ties.
inline constexpr similarity::AspectValues defaultImitationWeights{0, 1, 1, 0.7F, 0, 0.05F};

/// What was understood of a voice. Times count from the start of the recording.
struct Imitation {
    analysis::Part part;
    analysis::Curves curves;
    std::vector<float> descriptors; ///< named by `summaryKeys()`
};

/// Finds the imitation in a recording, or in `region` of it, and analyses it without the room's
/// noise and without a breath or a click before or after it. Fails on silence, and on more than a
/// minute.
Result<Imitation> hearImitation(audio::AudioSource& source,
                                std::optional<TimeSpan> region = std::nullopt);

} // namespace sonomorph::live
