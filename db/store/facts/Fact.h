#pragma once

#include "db/store/sounds/Ids.h"

#include <string>

namespace sonomorph::db {

/// The kinds of user data. Each comment gives what `Fact::name` holds, then `Fact::value`. A key is
/// a case-folded name.
enum class FactKind : std::uint8_t {
    // Of a recording.
    Tag,        ///< its key; its spelling
    Refusal,    ///< the same, of a tag that is not to be suggested
    Membership, ///< the same, of a collection
    Rating,     ///< nothing; the stars
    Favourite,  ///< nothing; "yes"
    Metadata,   ///< the field; its text
    Splitting,  ///< nothing; the fineness as a number
    FixedEvent, ///< nothing; the end of the event that starts at `Fact::atS`
    Correction, ///< the profile; the class
    // Of the library itself.
    TagName,       ///< a tag's key; its spelling
    Collection,    ///< the same, of a collection that is there even when empty
    SavedSearch,   ///< its name; the query
    Category,      ///< a UCS id in lower case; `categoryText`
    FolderRemoval, ///< the folder's path; "yes"
    Purge,         ///< the missing file's path; "yes"
    Relocation,    ///< a folder's old path; its new one
};

constexpr bool isOfRecording(FactKind kind) {
    return kind <= FactKind::Correction;
}

/// Whether a fact of this kind is only present or absent, so that its values cannot conflict.
constexpr bool isMark(FactKind kind) {
    return kind <= FactKind::Membership || kind == FactKind::Favourite ||
           kind == FactKind::TagName || kind == FactKind::Collection;
}

/// One item of user data, such as a tag on a sound.
struct Fact {
    FactKind kind{};
    std::string name;
    std::string value;
    double atS = wholeSoundS; ///< a time inside the event that it is about

    auto operator<=>(const Fact&) const = default;
};

} // namespace sonomorph::db
