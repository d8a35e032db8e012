#pragma once

#include "core/analysis/descriptors/Tracks.h"

#include <span>

namespace sonomorph::morphology {

/// Splits `events`, which silences have parted, into takes: sounds that each start with an onset
/// after a valley in the level, and are like each other. What is no such series stays as it is.
///
/// `phrasing` is how likely the sound is speech or music, whose syllables and notes need deeper
/// valleys. `fineness` is that of `Splitting`; below 0 events are joined instead.
std::vector<TimeSpan> findTakes(const descriptors::Tracks& tracks, std::span<const TimeSpan> events,
                                float phrasing, int fineness);

} // namespace sonomorph::morphology
