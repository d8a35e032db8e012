#pragma once

#include "core/analysis/duplicates/Alignment.h"

#include <optional>
#include <span>

// Following an event through an edit of its file.

namespace sonomorph::db {

/// The part of an event that survives an edit, and its shift. None unless at least half of the
/// event, or its onset, survives.
std::optional<duplicates::Segment> keptOf(const duplicates::Alignment& alignment, TimeSpan event);

/// The event that best matches the span. None unless they overlap by half of the shorter one.
std::optional<std::size_t> eventAt(std::span<const TimeSpan> events, TimeSpan span);

double keptLengthS(const duplicates::Alignment& alignment);

/// Whether the audio that an edit kept makes up at least half of the new sound, `parts.front()`.
bool isMostOf(const duplicates::Alignment& alignment, std::span<const TimeSpan> parts);

/// Whether at least half of what `one` edit has kept was also kept by the `other`.
bool keepAlike(const duplicates::Alignment& one, const duplicates::Alignment& other);

/// Composes the alignments of two successive edits.
duplicates::Alignment chained(const duplicates::Alignment& first,
                              const duplicates::Alignment& second);

} // namespace sonomorph::db
