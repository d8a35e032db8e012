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

/// Overrules the analysis, also after the sound is analysed again. No class withdraws that.
struct SetCorrection {
    SoundId sound{};
    PartNumber part = wholePart;
    morphology::Profile profile{};
    std::optional<morphology::ClassIndex> classIndex;
};

/// These two make the sound outdated, so that `resplit` or the next scan analyses it as they say.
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

/// Takes the place of the file's own value, which an empty one hides and none brings back.
struct SetMetadata {
    SoundId sound{};
    std::string field;
    std::optional<std::string> value;
};

/// Withdraws all of those for a sound.
struct RevertMetadata {
    SoundId sound{};
};

/// On all sounds. Into a tag that is there already it merges, and without a new name it deletes.
struct RenameTag {
    std::string from;
    std::optional<std::string> to;
};

/// Without a query, it deletes the search.
struct SetSavedSearch {
    std::string name;
    std::optional<std::string> query; ///< as `toText` gives it
};

/// Takes the facts of whole recordings that are set aside, and says them of a sound. Those of
/// their events stay aside.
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
    std::vector<SoundId> resplit; ///< are now to be split otherwise, which `resplit` does
    std::size_t leftToScan = 0;   ///< of those, whose files were out of reach or had changed
};

/// Makes all the changes or none, as one step in the history. Changes to sounds that have left the
/// library are passed over. A file that has changed since the scan is analysed first, so that what
/// is said of it as a whole is said of the audio that the user has heard.
Result<Applied> applyEdit(Library& library, const Edit& edit);

} // namespace sonomorph::db
