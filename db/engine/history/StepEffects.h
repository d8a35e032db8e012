#pragma once

#include "db/engine/history/Outcome.h"

namespace sonomorph::db {

/// Carries out what steps say, now that they have come into effect or gone out of it: hides or
/// restores sounds and folders, and notes their facts. Returns how many sounds came or went; call
/// `Placement::placeStrays` if any did. Sounds whose ids lie above `lastPurgeable` are spared.
std::size_t carryOut(Revision& revision, Outcome& outcome, std::span<const StepId> steps,
                     std::optional<SoundId> lastPurgeable = std::nullopt);

/// The same with the placing and the outcome, and commits. `changed` counts the sounds that came or
/// went, or else the facts.
Applied conclude(Revision& revision, std::span<const StepId> steps);

} // namespace sonomorph::db
