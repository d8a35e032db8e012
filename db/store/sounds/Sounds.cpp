#include "db/store/sounds/Sounds.h"

#include "core/base/system/Paths.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/Duplicates.h"
#include "db/store/sounds/PartTable.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/SplitFileTable.h"
#include "db/store/sounds/Subtree.h"

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

struct Location {
    fs::path root;
    fs::path path;
    Presence presence = Presence::Present;
    std::uint64_t sizeBytes = 0;
};

Location locationOf(Database& database, SoundId sound) {
    Rows row = database.query("SELECT folder.path, sound.path, presence, size FROM sound"
                              " JOIN folder ON folder.id = folder_id WHERE sound.id = ?",
                              sound);
    if (!row.next()) {
        database.throwDamaged();
    }
    return {system::pathOf(row.text(0)), system::pathOf(joinPath(row.text(0), row.text(1))),
            presenceNamed(row.text(2)), row.integer<std::uint64_t>(3)};
}

std::optional<SoundRow> fetchRow(Library& library, Hit hit, DuplicateCounter& duplicates) {
    Database& database = library.database();
    const std::optional<Outline> outline = readOutline(database, hit.sound);
    std::optional<analysis::Part> part = readCorrectedPart(database, hit.sound, hit.part);
    if (!part) {
        // The file has been analysed again since the search, and has fewer events now.
        hit = {hit.sound, wholePart, hit.score, hit.isAlone};
        part = readCorrectedPart(database, hit.sound, wholePart);
    }
    if (!outline || !part) {
        return std::nullopt;
    }
    const Location location = locationOf(database, hit.sound);
    const std::map<std::string, std::string> fields = readShownFields(database, hit.sound);
    return SoundRow{hit,
                    location.path,
                    location.root,
                    location.presence,
                    outline->analysis.format,
                    outline->analysis.durationS,
                    outline->analysis.waveform,
                    outline->eventCount,
                    *part,
                    fields.contains("description") ? fields.at("description") : "",
                    annotationsOf(library, hit.sound),
                    hit.part == wholePart ? Annotations()
                                          : annotationsOf(library, hit.sound, hit.part),
                    duplicates.countOf(hit.sound),
                    fields,
                    splitSetOf(database, hit.sound).paths};
}

std::optional<SoundId> findByPlace(Library& library, const fs::path& path) {
    Database& database = library.database();
    const std::vector<Folder> folders = listFolders(library);
    for (const Folder& folder : folders) {
        const std::optional<std::string> inside = pathWithin(textOf(folder.path), textOf(path));
        if (const std::optional<SoundId> sound =
                inside ? soundAt(database, folder.id, *inside) : std::nullopt) {
            return sound;
        }
    }
    const std::optional<Subtree> place = locate(folders, path);
    return place ? soundAt(database, place->folder.id, place->path) : std::nullopt;
}

/// For a file that the library reaches through a link.
std::optional<SoundId> findByIdentity(Database& database, const fs::path& path) {
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    if (!stamp) {
        return std::nullopt;
    }
    for (const SoundId sound : database.column<SoundId>(
             "SELECT id FROM sound WHERE size = ? AND inode = ?", stamp->sizeBytes, stamp->inode)) {
        if (realPath(locationOf(database, sound).path) == realPath(path)) {
            return sound;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<std::optional<SoundRow>> fetchRows(Library& library, std::span<const Hit> hits) {
    const Transaction snapshot(library.database(), Transaction::Mode::Read);
    std::vector<std::optional<SoundRow>> rows;
    DuplicateCounter duplicates(library);
    for (const Hit& hit : hits) {
        rows.push_back(fetchRow(library, hit, duplicates));
    }
    return rows;
}

std::optional<SoundDetails> fetchOwnDetails(Library& library, SoundId sound) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    std::optional<analysis::Analysis> analysis = readAnalysis(database, sound);
    if (!analysis) {
        return std::nullopt;
    }
    SoundDetails details = detailsFrom(library, sound, std::move(*analysis));
    details.annotations = annotationsOf(library, sound);
    details.eventAnnotations = eventAnnotationsOf(library, sound);
    details.splitting = readSplitting(database, sound);
    details.editedFields =
        database.column<std::string>("SELECT name FROM metadata_edit WHERE sound_id = ?", sound);
    return details;
}

std::optional<SoundDetails> fetchDetails(Library& library, SoundId sound) {
    const Transaction snapshot(library.database(), Transaction::Mode::Read);
    std::optional<SoundDetails> details = fetchOwnDetails(library, sound);
    if (details) {
        details->splitFiles = splitSetOf(library.database(), sound).paths;
        details->duplicates = duplicatesOf(library, sound);
        std::erase_if(details->duplicates, [&details](const Copy& copy) {
            return std::ranges::count(details->splitFiles, copy.path) > 0;
        });
    }
    return details;
}

std::vector<std::string> listFields(Library& library) {
    return library.database().column<std::string>(
        "VALUES ('category'), ('subcategory') UNION SELECT DISTINCT name FROM metadata"
        " UNION SELECT name FROM metadata_edit ORDER BY 1");
}

std::vector<float> descriptorsOf(Library& library, SoundId sound) {
    return readDescriptors(library.database(), sound);
}

SoundDetails detailsFrom(Library& library, SoundId sound, analysis::Analysis analysis) {
    Database& database = library.database();
    const std::vector<StoredCorrection> stored = readCorrections(database, sound);
    std::vector<Correction> corrections = correct(analysis.whole, wholePart, stored);
    if (analysis.events.size() == 1) {
        analysis.events.front() = analysis.whole;
    } else {
        for (PartNumber number = 1; number <= analysis.events.size(); ++number) {
            std::ranges::copy(correct(analysis.events[number - 1], number, stored),
                              std::back_inserter(corrections));
        }
    }
    analysis.metadata.fields = readShownFields(database, sound);
    const Location location = locationOf(database, sound);
    return {sound,      location.path, location.presence, location.sizeBytes, std::move(analysis),
            corrections};
}

std::optional<fs::path> pathOfSound(Library& library, SoundId sound) {
    Rows row = library.database().query("SELECT path FROM sound_file WHERE sound_id = ?", sound);
    return row.next() ? std::optional(system::pathOf(row.text(0))) : std::nullopt;
}

std::optional<SoundId> findSound(Library& library, const fs::path& path) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    std::optional<SoundId> sound = findByPlace(library, absolutePath(path));
    if (!sound) {
        sound = findByIdentity(database, path);
    }
    return database.integer<SoundId>("SELECT sound_id FROM analysis WHERE sound_id = ?"
                                     " AND sound_id NOT IN (SELECT sound_id FROM removed_sound)",
                                     sound);
}

} // namespace sonomorph::db
