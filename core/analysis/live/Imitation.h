#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/Curves.h"
#include "core/base/Result.h"

namespace sonomorph::live {

/// What a voice can show of a sound.
inline constexpr std::array imitatedProfiles{
    morphology::Profile::Dynamic, morphology::Profile::Melodic, morphology::Profile::Iteration};

/// The shapes together outweigh the timbre that the voice suggests. Its register does not count.
inline constexpr similarity::AspectValues defaultImitationWeights{1, 0.5F, 0.5F, 0.5F, 0, 0.1F};

/// What was understood of a voice. Times count from the start of the recording.
struct Imitation {
    analysis::Part part; ///< with the signature of the sound that it stands for
    analysis::Curves curves;
    std::vector<float> descriptors; ///< named by `summaryKeys()`
};

/// Finds the imitation in a recording, or in `region` of it, and analyses it without the room's
/// noise and without a breath or a click before or after it. Fails on silence, and on more than a
/// minute.
Result<Imitation> hearImitation(audio::AudioSource& source,
                                std::optional<TimeSpan> region = std::nullopt);

} // namespace sonomorph::live
