#pragma once

#include "core/analysis/similarity/VoiceMap.h"
#include "core/training/LabelTable.h"

namespace sonomorph::training {

/// Fits the map on simulated imitations of the first five seconds of each sound that is not
/// labelled as voice or music. Fails on a file that cannot be read, and without any such sound.
Result<similarity::VoiceMap> fitVoiceMap(std::span<const LabelledSound> sounds);

} // namespace sonomorph::training
