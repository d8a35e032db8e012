#pragma once

#include "core/base/Result.h"
#include "db/store/file/Library.h"
#include "db/store/sounds/Ids.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sonomorph::db {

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

/// Why the text cannot name a `kind` ("tag" or "collection"); none if it can.
std::optional<Failure> whyNoName(const std::string& kind, std::string_view text);

/// Why a field cannot be set to that value; none if it can.
std::optional<Failure> whyNoMetadata(std::string_view field, std::string_view value);

/// Splits a text into tags at its commas, unless an existing tag has exactly that name.
std::vector<std::string> tagsMeantBy(Library& library, const std::string& text);

/// Annotations of an event that no longer exists apply to the whole sound.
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
