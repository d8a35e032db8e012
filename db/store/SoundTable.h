#pragma once

#include "core/analysis/Analysis.h"
#include "core/morphology/Splitting.h"
#include "core/system/Files.h"
#include "db/store/Presence.h"
#include "db/store/Revision.h"

namespace sonomorph::db {

/// Where a file lies in the library, and how the system last described it.
struct FilePlace {
    FolderId folder{};
    std::string path; ///< relative to the folder
    system::FileStamp stamp;
    bool otherDrive = false; ///< than its folder is on
};

std::string_view nameOf(Presence presence);
Presence presenceNamed(std::string_view name);

bool folderExists(Database& database, FolderId folder);
std::optional<SoundId> soundAt(Database& database, FolderId folder, std::string_view path);

/// Of a sound whose analysis was lost with its hash.
inline constexpr std::uint64_t unknownAudioHash = 0;

/// Whether a sound holds, or may hold, that audio or a copy of that recording with the same timing.
bool holdsAudio(Database& database, SoundId sound, std::uint64_t audioHash,
                const std::optional<duplicates::Fingerprint>& fingerprint = std::nullopt,
                double durationS = 0);

/// Keeps the place of a sound whose analysis is lost, so that the user's data has something to
/// belong to until a scan reads the file.
SoundId storeUnanalysed(Revision& revision, const FilePlace& place,
                        std::optional<std::uint64_t> fileHash, std::uint64_t audioHash);

/// Stores an analysis under the sound at that place, which is made if there is none. If that was
/// other audio, see `forgetReplacedAudio`.
SoundId storeAnalysis(Revision& revision, const FilePlace& place,
                      std::optional<std::uint64_t> fileHash, const analysis::Analysis& analysis);

/// The same, but leaves `indexSound` to the caller. Words of many sounds are best indexed in a row,
/// as FTS5 writes a segment whenever most other statements come between.
SoundId storeUnindexed(Revision& revision, const FilePlace& place,
                       std::optional<std::uint64_t> fileHash, const analysis::Analysis& analysis);

morphology::Splitting readSplitting(Database& database, SoundId sound);

/// Has the next scan analyse the sound again.
void markOutdated(Database& database, SoundId sound);

/// Records why a file cannot be read. An earlier analysis and the user's data are kept. Unless the
/// failure is `lasting`, the next scan tries again.
void storeFailure(Revision& revision, const FilePlace& place, std::string_view reason,
                  bool lasting);

/// Says that a sound's file is present at a place, which no other sound has.
void placeSound(Revision& revision, SoundId sound, const FilePlace& place);

metadata::Metadata readMetadata(Database& database, SoundId sound);

/// The fields as the user sees them: with their edits, and the names of the UCS category.
std::map<std::string, std::string> readShownFields(Database& database, SoundId sound);

/// Replaces a sound's metadata. Its words are indexed again by `placeSound` or `indexSound`.
void writeMetadata(Database& database, SoundId sound, const metadata::Metadata& metadata);

/// The analysis as it was stored, without corrections; none if the sound has none.
std::optional<analysis::Analysis> readAnalysis(Database& database, SoundId sound);

/// The same without descriptors, fingerprint and metadata.
std::optional<analysis::Analysis> readShapes(Database& database, SoundId sound);

struct Outline {
    analysis::Analysis analysis; ///< without parts, descriptors and metadata
    std::size_t eventCount = 0;
};

std::optional<Outline> readOutline(Database& database, SoundId sound);

} // namespace sonomorph::db
