#pragma once

#include "core/analysis/descriptors/Tracks.h"

#include <span>

namespace sonomorph::morphology {

/// Splits a sound into its takes at silences of a third of a second or more, where silence is the
/// noise floor or 35 dB below the level on both sides. Four or more takes at short, even intervals
/// stay one event. A long event is also cut between its scenes. In order; none for silence.
std::vector<TimeSpan> findEvents(const descriptors::Tracks& tracks);

/// Joins events that are less than `gapS` apart.
std::vector<TimeSpan> joinedWithin(std::span<const TimeSpan> events, double gapS);

/// The stretches between silences: events with their scenes joined again.
inline std::vector<TimeSpan> passagesOf(std::span<const TimeSpan> events) {
    return joinedWithin(events, 1 / descriptors::fineRateHz);
}

/// From the start of the first to the end of the last, of one event or more.
inline TimeSpan spanOfAll(std::span<const TimeSpan> events) {
    return {events.front().startS, events.back().endS};
}

} // namespace sonomorph::morphology
