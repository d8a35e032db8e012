#pragma once

#include "db/engine/history/Outcome.h"

namespace sonomorph::db {

/// Applies the side effects of steps that have just been enabled or undone: hides or restores
/// sounds and folders, and notes their facts. Returns how many sounds came or went; call
/// `Placement::placeStrays` if any did. Sounds with ids above `lastPurgeable` are never purged.
std::size_t carryOut(Revision& revision, Outcome& outcome, std::span<const StepId> steps,
                     std::optional<SoundId> lastPurgeable = std::nullopt);

/// Runs `carryOut`, places strays, updates the tables and commits. `changed` counts the sounds that
/// came or went, or else the facts.
Applied conclude(Revision& revision, std::span<const StepId> steps);

} // namespace sonomorph::db
