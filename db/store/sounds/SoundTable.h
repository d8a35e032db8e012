#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/morphology/Splitting.h"
#include "core/base/system/Files.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/Presence.h"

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

/// False also for a removed folder.
bool folderExists(Database& database, FolderId folder);
std::optional<SoundId> soundAt(Database& database, FolderId folder, std::string_view path);

/// Stores a placeholder for a sound whose analysis is lost, so that the user's data has a row to
/// refer to until a scan reads the file.
SoundId storeUnanalysed(Revision& revision, const FilePlace& place,
                        std::optional<std::uint64_t> fileHash, std::uint64_t audioHash);

/// Stores an analysis under the sound at that place, which is made if there is none. Parts that are
/// made of the same audio as before keep their embeddings. The user's facts are not moved;
/// `Placement::follow` does that.
SoundId storeAnalysis(Revision& revision, const FilePlace& place,
                      std::optional<std::uint64_t> fileHash, const analysis::Analysis& analysis);

/// For a file of which only the tags have changed. Its analysis and embeddings stay.
SoundId storeHeaders(Revision& revision, const FilePlace& place,
                     std::optional<std::uint64_t> fileHash, const metadata::Metadata& metadata);

morphology::Splitting readSplitting(Database& database, SoundId sound);

void setAnalysisVersion(Database& database, SoundId sound, int version);
void setHeadersVersion(Database& database, SoundId sound, int version);

/// Makes the next scan reanalyse one sound, or all sounds.
void markOutdated(Database& database, SoundId sound);
void markAllOutdated(Database& database);

/// Does nothing to a removed sound.
void setPresence(Revision& revision, SoundId sound, Presence presence);

/// 0 if there is none.
SoundId lastSoundId(Database& database);

/// Records why a file cannot be read. An earlier analysis and the user's data are kept. Unless the
/// failure is `lasting`, the next scan tries again.
void storeFailure(Revision& revision, const FilePlace& place, std::string_view reason,
                  bool lasting);

/// Records that a sound's file is present at `place`, which no other sound may have.
void placeSound(Revision& revision, SoundId sound, const FilePlace& place);

/// Updates only `changedNs`, without marking the sound as changed.
void restampSound(Database& database, SoundId sound, std::int64_t changedNs);

/// Frees a sound's path for another. `placeSound` must follow in the same transaction.
void vacatePath(Revision& revision, SoundId sound);

/// For a sound that never had an analysis, and so is in no index.
void deleteUnanalysed(Revision& revision, SoundId sound);

/// Deletes a sound whose file another has overwritten. Search indexes then rebuild.
void deleteSound(Revision& revision, SoundId sound);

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
