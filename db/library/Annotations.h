#pragma once

#include "core/base/Result.h"
#include "core/base/TimeSpan.h"
#include "core/morphology/Profile.h"
#include "db/library/Library.h"
#include "db/store/Ids.h"

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace sonomorph::db {

class Revision;

inline constexpr int maxRating = 5;

/// What the user has said about a sound, or one event. Names are compared without regard to case
/// and accents' encoding, and keep the spelling that they were first given.
struct Annotations {
    std::vector<std::string> tags;
    std::vector<std::string> collections;
    int rating = 0; ///< 1 to `maxRating`; 0 for none
    bool favourite = false;
    std::vector<std::string> refusedTags;

    bool operator==(const Annotations&) const = default;
};

/// The part of a sound that a change is about.
struct PartName {
    PartNumber number = wholePart;
    /// In place of the number: exactly what is kept with this time, whichever event that is in.
    std::optional<double> atS;
};

struct SetTag {
    SoundId sound{};
    std::string tag;
    bool present = true;
    PartName part;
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
    PartName part;
};

struct SetFavourite {
    SoundId sound{};
    bool favourite = true;
    PartName part;
};

/// Adding a sound makes the collection if there is none of that name.
struct SetMembership {
    SoundId sound{};
    std::string collection;
    bool present = true;
    PartName part;
};

/// Overrules the analysis, also after the sound is analysed again. No class withdraws that.
struct SetCorrection {
    SoundId sound{};
    PartNumber part = wholePart;
    morphology::Profile profile{};
    std::optional<morphology::ClassIndex> classIndex;
    std::optional<double> atS; ///< names an event by a time inside it, in place of `part`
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

using Change = std::variant<SetTag, SetRefusal, SetRating, SetFavourite, SetMembership,
                            SetCorrection, SetFineness, SetFixedEvent, SetCollection,
                            RenameCollection, SetMetadata, RevertMetadata, RenameTag>;
using Edit = std::vector<Change>;

/// Makes all the changes or none, and returns the edit that undoes them: empty if nothing changed.
/// Changes to sounds that have left the library are passed over.
Result<Edit> applyEdit(Library& library, const Edit& edit);

/// The same within a write that is under way, which must be abandoned on a failure. For db/ alone.
Result<Edit> applyEdit(Revision& revision, const Edit& edit);

/// None if the text can name a `kind`: a "tag" or a "collection".
std::optional<Failure> whyNoName(const std::string& kind, std::string_view text);

/// None if a sound can be given that value for that field.
std::optional<Failure> whyNoMetadata(std::string_view field, std::string_view value);

/// The tags that the user means by a text: those between its commas, unless one tag has that name.
std::vector<std::string> tagsMeantBy(Library& library, const std::string& text);

/// What was said of an event that is no longer there counts for the whole.
Annotations annotationsOf(Library& library, SoundId sound, PartNumber part = wholePart);

/// Of each event that has any.
std::map<PartNumber, Annotations> eventAnnotationsOf(Library& library, SoundId sound);

struct NameCount {
    std::string name;
    std::size_t sounds = 0;

    bool operator==(const NameCount&) const = default;
};

/// The tags in use, and all collections, by name.
std::vector<NameCount> listTags(Library& library);
std::vector<NameCount> listCollections(Library& library);

} // namespace sonomorph::db
