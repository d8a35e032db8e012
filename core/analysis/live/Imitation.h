#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/Curves.h"
#include "core/base/Result.h"

namespace sonomorph::live {

/// The profiles of a sound that a voice can imitate.
inline constexpr std::array imitatedProfiles{
    morphology::Profile::Dynamic, morphology::Profile::Melodic, morphology::Profile::Iteration};

/// The shape aspects together outweigh timbre. The pitch of the voice does not count.
inline constexpr similarity::AspectValues defaultImitationWeights{1, 0.5F, 0.5F, 0.5F, 0, 0.1F};

/// The analysis of a vocal imitation. Times count from the start of the recording.
struct Imitation {
    analysis::Part part; ///< its signature is mapped to that of the imitated sound
    analysis::Curves curves;
    std::vector<float> descriptors; ///< named by `summaryKeys()`
};

/// Finds the imitation in a recording, or in `region` of it, and analyses it without the room's
/// noise and without a breath or a click before or after it. Fails on silence, and on more than a
/// minute.
Result<Imitation> analyseImitation(audio::AudioSource& source,
                                   std::optional<TimeSpan> region = std::nullopt);

} // namespace sonomorph::live
