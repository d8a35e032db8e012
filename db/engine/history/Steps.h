#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/FactText.h"
#include "db/store/facts/HistoryRows.h"

// Browsing the history, undo and redo.

namespace sonomorph::db {

/// The newest first. Those that a merge brought follow that merge.
std::vector<Step> listSteps(Library& library, std::optional<std::size_t> limit = std::nullopt);

/// One change in the history, for people.
struct PastChange {
    enum class State : std::uint8_t { Holds, SetAside, Replaced, Undone };

    Step step;
    std::string path; ///< empty for the library itself
    StatedFact said;
    State state = State::Holds;
};

inline constexpr std::array<std::string_view, 4> pastStateNames{"holds", "set aside", "replaced",
                                                                "undone"};

/// The changes of a step, up to `limit`. For an undo or a redo, those of its target step.
Result<std::vector<PastChange>> changesOfStep(Library& library, StepId step,
                                              std::size_t limit = SIZE_MAX);

/// All changes to a sound, the latest first.
std::vector<PastChange> changesOfSound(Library& library, SoundId sound);

struct Reversal {
    Applied applied; ///< whose step is the undo or the redo
    Step step;       ///< that was undone or redone
};

/// Selective undo of one step, by default the last one taken in this library. The library is then
/// as if that step had never happened; other steps stand. Undoing an undo is a redo.
Result<Reversal> undoStep(Library& library, std::optional<StepId> step = std::nullopt);

/// Redoes a step, by default the one that was undone last.
Result<Reversal> redoStep(Library& library, std::optional<StepId> step = std::nullopt);

/// "2031-05-17T09:30:00Z".
std::string utcTextOf(std::int64_t sinceEpochUs);

} // namespace sonomorph::db
