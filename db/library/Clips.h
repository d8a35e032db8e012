#pragma once

#include "core/rendering/Recipe.h"
#include "db/library/Sounds.h"

namespace sonomorph::db {

/// A clip of each event but a slate, counted from 1. A sound without any is one clip.
std::vector<rendering::Clip> takesOf(const rendering::Clip& whole,
                                     std::span<const analysis::Part> events);

rendering::Clip wholeClipOf(const SoundDetails& sound);

/// What some sounds can be rendered as. An event that stands alone is one clip either way.
struct ClipChoice {
    std::vector<rendering::Clip> asChosen;
    std::vector<rendering::Clip> eachTake;
};

/// Joined split files count once.
ClipChoice clipsOf(Library& library, std::span<const Hit> hits, bool joinsSplitFiles = true);

/// The sounds and events in a collection, by name; none if there is no such collection.
std::optional<std::vector<Hit>> hitsIn(Library& library, const std::string& collection);

/// With what it says of a whole split file said of the others too, since they are one sound.
Edit spreadOverSplitFiles(Library& library, const Edit& edit);

} // namespace sonomorph::db
