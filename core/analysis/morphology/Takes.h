#pragma once

#include "core/analysis/descriptors/Tracks.h"

#include <span>

namespace sonomorph::morphology {

/// Splits `events`, which are separated by silences, into takes: similar sounds that each start
/// with an onset after a valley in the level. Events that are not such a series stay whole.
///
/// `phrasing` is the probability of speech or music, whose syllables and notes need deeper valleys.
/// `fineness` is that of `Splitting`; below 0 events are joined instead.
std::vector<TimeSpan> findTakes(const descriptors::Tracks& tracks, std::span<const TimeSpan> events,
                                float phrasing, int fineness);

} // namespace sonomorph::morphology
