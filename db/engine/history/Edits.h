#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/base/TimeSpan.h"
#include "db/store/facts/Annotations.h"

#include <array>
#include <variant>

namespace sonomorph::db {

struct SetTag {
    SoundId sound{};
    std::string tag;
    bool present = true;
    PartNumber part = wholePart;
};

/// Keeps a tag from being suggested for a sound. It may still be given by hand.
struct SetRefusal {
    SoundId sound{};
    std::string tag;
    bool present = true;
};

struct SetRating {
    SoundId sound{};
    int rating = 0;
    PartNumber part = wholePart;
};

struct SetFavourite {
    SoundId sound{};
    bool favourite = true;
    PartNumber part = wholePart;
};

/// Adding a sound makes the collection if there is none of that name.
struct SetMembership {
    SoundId sound{};
    std::string collection;
    bool present = true;
    PartNumber part = wholePart;
};

/// Overrides the analysed class, also after reanalysis. An empty `classIndex` removes the override.
struct SetCorrection {
    SoundId sound{};
    PartNumber part = wholePart;
    morphology::Profile profile{};
    std::optional<morphology::ClassIndex> classIndex;
};

/// This and `SetFixedEvent` mark the sound outdated, so `resplit` or the next scan reanalyses it.
struct SetFineness {
    SoundId sound{};
    int fineness = 0;
};

/// Takes the place of any fixed events that it overlaps.
struct SetFixedEvent {
    SoundId sound{};
    TimeSpan span;
    bool present = true;
};

inline constexpr std::array<std::string_view, 5> finenessNames{"coarsest", "coarser", "usual",
                                                               "finer", "finest"};

/// Makes an empty collection, or deletes one. Its sounds stay in the library.
struct SetCollection {
    std::string collection;
    bool present = true;
};

struct RenameCollection {
    std::string from;
    std::string to;
};

/// Overrides the file's own value. An empty string hides that value; none restores it.
struct SetMetadata {
    SoundId sound{};
    std::string field;
    std::optional<std::string> value;
};

/// Removes all of a sound's metadata overrides.
struct RevertMetadata {
    SoundId sound{};
};

/// Renames a tag on all sounds. Merges it if `to` exists already, and deletes it if `to` is none.
struct RenameTag {
    std::string from;
    std::optional<std::string> to;
};

/// Without a query, it deletes the search.
struct SetSavedSearch {
    std::string name;
    std::optional<std::string> query; ///< as `toText` gives it
};

/// Moves a recording's set-aside facts to a sound. Only facts about the whole recording move; those
/// about events stay aside.
struct PlaceAside {
    RecordingId recording{};
    SoundId sound{};
};

/// Withdraws the facts of a recording that are set aside.
struct ForgetAside {
    RecordingId recording{};
};

using Change =
    std::variant<SetTag, SetRefusal, SetRating, SetFavourite, SetMembership, SetCorrection,
                 SetFineness, SetFixedEvent, SetCollection, RenameCollection, SetMetadata,
                 RevertMetadata, RenameTag, SetSavedSearch, PlaceAside, ForgetAside>;
using Edit = std::vector<Change>;

/// What a step has done.
struct Applied {
    std::optional<StepId> step; ///< none if nothing changed
    std::size_t changed = 0;
    std::vector<SoundId> resplit; ///< their splitting has changed; pass them to `resplit`
    std::size_t leftToScan = 0;   ///< of those, whose files were out of reach or had changed
};

/// Applies all changes atomically, as one step in the history. Changes to sounds that have left the
/// library are skipped. A file that has changed since the scan is analysed first, so that facts
/// about the whole sound attach to the audio that the user has heard.
Result<Applied> applyEdit(Library& library, const Edit& edit);

} // namespace sonomorph::db
