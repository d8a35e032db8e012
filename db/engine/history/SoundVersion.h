#pragma once

#include "core/analysis/duplicates/Alignment.h"
#include "core/media/rendering/Recipe.h"
#include "db/store/sounds/KnownFile.h"

#include <memory>
#include <stop_token>

namespace sonomorph::db {

/// A snapshot of what a render needs to know about a sound.
struct SoundVersion {
    rendering::NamedClip whole; ///< with the user's edits among its fields
    std::vector<analysis::Part> events;
    KnownFile file;
    duplicates::LevelTrack levelTrack;
    rendering::Fields edits; ///< an empty one hides the file's value
    morphology::Splitting splitting;
    double durationS = 0;
};

/// As the last scan saw it. Null for a sound that has left the library.
std::shared_ptr<const SoundVersion> versionOf(Library& library, SoundId sound,
                                              bool joinsSplitFiles = true);

struct ChangedSound {
    std::shared_ptr<const SoundVersion>
        now; ///< keeps the user's edits if it is still the same recording
    duplicates::Alignment alignment;
};

/// Analyses the file if it has changed, without storing anything. None if unchanged or unreachable.
Result<std::optional<ChangedSound>> changesSince(const SoundVersion& sound,
                                                 const std::stop_token& stop = {});

} // namespace sonomorph::db
