#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/morphology/Splitting.h"
#include "core/signal/audio/SoundFiles.h"
#include "db/store/facts/Annotations.h"
#include "db/store/facts/Correction.h"
#include "db/store/sounds/Presence.h"

#include <filesystem>
#include <optional>
#include <span>

namespace sonomorph::db {

/// A sound that a search found, and the part of it that matched.
struct Hit {
    Hit(SoundId foundSound = {}, PartNumber foundPart = wholePart, float foundScore = 0,
        bool alone = false)
        : sound(foundSound), part(foundPart & 0x1FFF'FFFFU), isAlone(alone), score(foundScore) {}

    SoundId sound;
    PartNumber part : 29;
    bool isAlone : 1;         ///< it stands for that event by itself, and not for its file
    bool isByEar : 1 = false; ///< it lacks the search's words, and matched by its embedding
    bool isNear : 1 = false;  ///< it lacks one of the search's classes
    float score;              ///< 0 to 1

    /// The part that an edit of this hit applies to.
    PartNumber editedPart() const { return isAlone ? part : wholePart; }

    bool operator==(const Hit&) const = default;
};

/// One of the files that hold the same recording.
struct Copy {
    SoundId sound{};
    std::filesystem::path path;
    Presence presence = Presence::Present;
    audio::AudioFormat format;
    double durationS = 0;
    std::uint64_t sizeBytes = 0;
};

/// What a list shows of a hit.
struct SoundRow {
    Hit hit;
    std::filesystem::path path;
    std::filesystem::path root; ///< the library folder that holds it
    Presence presence = Presence::Present;
    audio::AudioFormat format;
    double durationS = 0; ///< of the file
    analysis::Waveform waveform{};
    std::size_t eventCount = 0;
    analysis::Part
        part; ///< the one that matched, with the user's corrections at confidence and strength 1
    std::string description;
    Annotations annotations;                   ///< of the file
    Annotations eventAnnotations;              ///< of the part that matched, if that is an event
    std::size_t duplicateCount = 0;            ///< other files of the same recording
    std::map<std::string, std::string> fields; ///< its metadata, with the user's edits
    std::vector<std::filesystem::path> splitFiles; ///< as in `SoundFiles`

    audio::SoundFiles files() const { return {path, splitFiles}; }
};

/// One row for each hit, in order; none for a sound that has left the library since the search.
std::vector<std::optional<SoundRow>> fetchRows(Library& library, std::span<const Hit> hits);

/// All that the library holds on one sound.
struct SoundDetails {
    SoundId sound{};
    std::filesystem::path path;
    Presence presence = Presence::Present;
    std::uint64_t sizeBytes = 0;
    /// With the corrections in place, and descriptors in the order of today's `summaryKeys()`.
    /// Part number n is `events[n - 1]`.
    analysis::Analysis analysis;
    std::vector<Correction> corrections;
    Annotations annotations;
    std::vector<Copy> duplicates;
    std::map<PartNumber, Annotations> eventAnnotations;
    morphology::Splitting splitting;
    std::vector<std::string> editedFields;         ///< of the metadata, which has the user's values
    std::vector<std::filesystem::path> splitFiles; ///< as in `SoundFiles`

    audio::SoundFiles files() const { return {path, splitFiles}; }
};

std::optional<SoundDetails> fetchDetails(Library& library, SoundId sound);

/// The same without `duplicates` and `splitFiles`, whose cost grows with the files that are like
/// it.
std::optional<SoundDetails> fetchOwnDetails(Library& library, SoundId sound);

/// The names of the metadata fields that any sound has. It reads them all.
std::vector<std::string> listFields(Library& library);

/// In the order of `summaryKeys()`.
std::vector<float> descriptorsOf(Library& library, SoundId sound);

/// Builds the details from an analysis, without annotations and duplicates. Internal to db/.
SoundDetails detailsFrom(Library& library, SoundId sound, analysis::Analysis analysis);

/// None for a sound that has left the library.
std::optional<std::filesystem::path> pathOfSound(Library& library, SoundId sound);

/// The sound at a path, however links and dots spell it. The file need not be in reach.
std::optional<SoundId> findSound(Library& library, const std::filesystem::path& path);

} // namespace sonomorph::db
