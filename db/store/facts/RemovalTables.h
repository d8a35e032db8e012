#pragma once

#include "db/store/file/Revision.h"

#include <chrono>

// Purged sounds and removed folders are soft-deleted: their rows are hidden, so undo is quick.

namespace sonomorph::db {

inline constexpr std::chrono::days removedRowsAreKept{90};

void hideSound(Revision& revision, SoundId sound, StepId step);

/// Hides a folder with its sounds. Returns how many of them had been analysed.
std::size_t hideFolder(Revision& revision, FolderId folder, StepId step);

/// Brings back the sounds that a step has hidden, or those of one folder, and returns their number.
std::size_t unhideSounds(Revision& revision, StepId step,
                         std::optional<FolderId> folder = std::nullopt);

/// Changes the step that a sound is recorded as hidden by.
void rehideSound(Database& database, SoundId sound, StepId step);

/// Those that are missing and not hidden, with their paths.
std::vector<std::pair<SoundId, std::string>> missingSounds(Database& database);

/// Deletes sounds hidden for over `removedRowsAreKept`, unless they are the home of a recording.
void dropLongRemoved(Database& database);

} // namespace sonomorph::db
