#pragma once

#include "db/library/Sounds.h"

namespace sonomorph::db {

// The edits by which a user changes a sound's events. A failure says what to do.

/// Cuts the event at a time in two.
Result<Edit> splitAt(const SoundDetails& sound, double timeS);

/// Makes one event of those that sound in a region.
Result<Edit> joinWithin(const SoundDetails& sound, TimeSpan region);

/// Withdraws all splits and joins, and the fineness.
Edit resetSplitting(const SoundDetails& sound);

/// The sounds whose splitting an edit changes.
std::vector<SoundId> soundsResplitBy(const Edit& edit);

} // namespace sonomorph::db
