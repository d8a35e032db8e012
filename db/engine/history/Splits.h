#pragma once

#include "db/engine/history/Edits.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

// The edits by which a user changes a sound's events. A failure says what to do.

/// Cuts the event at a time in two.
Result<Edit> splitAt(const SoundDetails& sound, double timeS);

/// Joins the events that overlap a region into one.
Result<Edit> joinWithin(const SoundDetails& sound, TimeSpan region);

/// Withdraws all splits and joins, and the fineness.
Edit resetSplitting(const SoundDetails& sound);

} // namespace sonomorph::db
