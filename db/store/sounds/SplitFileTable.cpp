#include "db/store/sounds/SplitFileTable.h"

#include "core/base/system/Paths.h"
#include "core/media/metadata/SplitSets.h"
#include "db/store/sounds/SoundTable.h"

#include <algorithm>
#include <utility>

namespace sonomorph::db {
namespace {

constexpr std::string_view selectSplitFiles =
    "SELECT key, sound.id, folder.path, sound.path, sample_rate, duration_s,"
    " (SELECT value FROM metadata WHERE sound_id = sound.id AND name = 'time_reference')"
    " FROM split_file CROSS JOIN sound ON sound.id = split_file.sound_id"
    " JOIN folder ON folder.id = folder_id WHERE failure IS NULL AND presence <> 'missing'";

/// The candidates of one key in one folder.
struct Namesakes {
    std::vector<SoundId> sounds;
    std::vector<metadata::SplitCandidate> files;
};

void visitSetsAmong(const std::map<std::string, Namesakes>& byFolder,
                    const std::function<void(const SplitSet&)>& visit) {
    for (const auto& [folder, namesakes] : byFolder) {
        for (const std::vector<std::size_t>& places : metadata::groupSplitFiles(namesakes.files)) {
            SplitSet set;
            for (const std::size_t place : places) {
                set.sounds.push_back(namesakes.sounds[place]);
                set.paths.push_back(namesakes.files[place].path);
            }
            visit(set);
        }
    }
}

/// Takes rows in the order of their keys.
void visitSplitSets(Rows rows, const std::function<void(const SplitSet&)>& visit) {
    std::map<std::string, Namesakes> byFolder;
    std::string key;
    while (rows.next()) {
        if (rows.text(0) != key) {
            visitSetsAmong(std::exchange(byFolder, {}), visit);
            key = rows.text(0);
        }
        const std::filesystem::path path =
            system::pathOf(rows.text(2)) / system::pathOf(rows.text(3));
        Namesakes& namesakes = byFolder[system::textOf(path.parent_path())];
        namesakes.sounds.push_back(rows.integer<SoundId>(1));
        namesakes.files.push_back(
            {path, rows.integer<int>(4), rows.real(5), std::string(rows.text(6))});
    }
    visitSetsAmong(byFolder, visit);
}

} // namespace

void noteSplitFile(Database& database, SoundId sound, std::string_view path) {
    database.run("DELETE FROM split_file WHERE sound_id = ?", sound);
    const std::optional<decoding::SplitName> name = decoding::parseSplitName(system::pathOf(path));
    if (name && database.integer("SELECT channels FROM sound WHERE id = ?", sound) == 1 &&
        metadata::mayBeSplit(*name, readMetadata(database, sound).fields)) {
        database.run("INSERT INTO split_file VALUES (?, ?)", sound, name->key);
    }
}

SplitSet splitSetOf(Database& database, SoundId sound) {
    SplitSet own;
    visitSplitSets(
        database.query(std::string(selectSplitFiles) +
                           " AND key = (SELECT key FROM split_file WHERE sound_id = ?1)"
                           " AND duration_s = (SELECT duration_s FROM sound WHERE id = ?1)",
                       sound),
        [&](const SplitSet& set) { own = std::ranges::count(set.sounds, sound) > 0 ? set : own; });
    return own;
}

void forEachSplitSet(Database& database, const std::function<void(const SplitSet&)>& visit) {
    visitSplitSets(database.query(std::string(selectSplitFiles) + " ORDER BY key"), visit);
}

std::vector<SoundId> possibleSplitFiles(Database& database) {
    return database.column<SoundId>("SELECT sound_id FROM split_file ORDER BY 1");
}

} // namespace sonomorph::db
