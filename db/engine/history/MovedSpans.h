#pragma once

#include "core/analysis/duplicates/Alignment.h"

#include <optional>
#include <span>

// Following an event through an edit of its file.

namespace sonomorph::db {

/// What an edit has kept of an event, and by how much that has moved. None unless that is at least
/// half of it, or its onset.
std::optional<duplicates::Segment> keptOf(const duplicates::Alignment& alignment, TimeSpan event);

/// The event that is most nearly that span. None unless one shares half of the shorter of the two.
std::optional<std::size_t> eventAt(std::span<const TimeSpan> events, TimeSpan span);

double keptLengthS(const duplicates::Alignment& alignment);

/// Whether what an edit has kept is at least half of the new sound, of which these are the parts.
bool isMostOf(const duplicates::Alignment& alignment, std::span<const TimeSpan> parts);

/// Whether at least half of what `one` edit has kept was also kept by the `other`.
bool keepAlike(const duplicates::Alignment& one, const duplicates::Alignment& other);

/// Two edits, one after the other, as one.
duplicates::Alignment chained(const duplicates::Alignment& first,
                              const duplicates::Alignment& second);

} // namespace sonomorph::db
