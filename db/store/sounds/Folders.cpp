#include "db/store/sounds/Folders.h"

#include "core/base/system/Files.h"
#include "db/store/facts/HistoryTables.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/Subtree.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

std::vector<Folder> liveFolders(Database& database) {
    std::vector<Folder> folders = listAllFolders(database);
    std::erase_if(folders, [](const Folder& folder) { return folder.removedBy.has_value(); });
    return folders;
}

std::vector<SoundId> soundsIn(Database& database, FolderId folder) {
    return database.column<SoundId>("SELECT id FROM sound WHERE folder_id = ?", folder);
}

void absorb(Revision& revision, const Folder& outer, const Folder& inner,
            const std::string& prefix) {
    Database& database = revision.database();
    const std::optional<system::FileStamp> innerStamp = system::stampOf(inner.path);
    const bool otherDrive =
        inner.offline || !innerStamp ||
        innerStamp->device != system::stampOf(outer.path).value_or(system::FileStamp{}).device;
    const std::string head = prefix.empty() ? "" : prefix + '/';
    // If one of the two folders was removed, both may list a file. Delete the removed one's row.
    if (database.run("DELETE FROM sound WHERE id IN (SELECT iif(?4, inside.id, around.id)"
                     " FROM sound AS inside CROSS JOIN sound AS around ON around.folder_id = ?1"
                     " AND around.path = ?2 || inside.path WHERE inside.folder_id = ?3)",
                     outer.id, head, inner.id, inner.removedBy.has_value()) > 0) {
        revision.touchAll();
    }
    const std::vector<SoundId> sounds = soundsIn(database, inner.id);
    database.run("UPDATE sound SET folder_id = ?, path = ? || path,"
                 " other_drive = other_drive OR ?, revision = ? WHERE folder_id = ?",
                 outer.id, head, otherDrive, revision.number(), inner.id);
    database.run("DELETE FROM folder WHERE id = ?", inner.id);
    for (const SoundId sound : sounds) {
        indexSound(database, sound);
    }
}

} // namespace

std::vector<Folder> listFolders(Library& library) {
    return liveFolders(library.database());
}

std::vector<Folder> listAllFolders(Database& database) {
    std::vector<Folder> folders;
    for (Rows rows = database.query(
             "SELECT id, path, offline, mount_point, added_us, merged_by, step_id"
             " FROM folder LEFT JOIN removed_folder ON folder_id = id ORDER BY path");
         rows.next();) {
        folders.push_back({rows.integer<FolderId>(0), system::pathOf(rows.text(1)),
                           rows.integer<bool>(2), std::string(rows.text(3)), rows.integer(4),
                           rows.optionalInteger<StepId>(5), rows.optionalInteger<StepId>(6)});
    }
    return folders;
}

std::vector<FolderCount> listSubfolders(Library& library, const fs::path& parent) {
    const std::vector<Folder> folders = listFolders(library);
    std::map<fs::path, FolderCount> children;
    const auto count = [&](const Subtree& subtree, const auto& childOf) {
        const auto [first, last] = subtree.pathRange();
        Rows rows = library.database().query(
            "SELECT path FROM sound WHERE folder_id = ? AND path >= ? AND path < ?"
            " AND failure IS NULL AND presence <> 'missing'",
            subtree.folder.id, first, last);
        while (rows.next()) {
            std::string_view rest = rows.text(0).substr(first.size());
            if (FolderCount* child = childOf(rest)) {
                ++child->sounds;
                child->hasSubfolders |= rest.find('/') != std::string_view::npos;
            }
        }
    };
    if (parent.empty()) {
        for (const Folder& folder : folders) {
            FolderCount* child = &children[folder.path];
            count({folder, ""}, [&](std::string_view) { return child; });
        }
    } else if (const std::optional<Subtree> subtree = locate(folders, parent)) {
        count(*subtree, [&](std::string_view& rest) -> FolderCount* {
            const std::size_t slash = rest.find('/');
            if (slash == std::string_view::npos) {
                return nullptr;
            }
            FolderCount* child = &children[parent / rest.substr(0, slash)];
            rest.remove_prefix(slash + 1);
            return child;
        });
    }
    std::vector<FolderCount> counts;
    counts.reserve(children.size());
    for (const auto& [path, child] : children) {
        counts.push_back({path, child.sounds, child.hasSubfolders});
    }
    return counts;
}

std::optional<Failure> whyNoFolder(const fs::path& path) {
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    if (!stamp) {
        return Failure{system::isGone(path)
                           ? "there is no folder '" + path.string() + "'; check the path"
                           : path.string() + " is out of reach; check its permissions"};
    }
    if (stamp->kind != system::EntryKind::Folder) {
        return Failure{path.string() + " is not a folder; give the folder that holds it"};
    }
    return std::nullopt;
}

Folder addFolder(Library& library, const fs::path& path) {
    Revision revision(library.database());
    Folder added = addFolder(revision, {.path = path, .addedUs = nowUs()});
    revision.commit();
    return added;
}

Folder addFolder(Revision& revision, const Folder& wanted) {
    Database& database = revision.database();
    const std::vector<Folder> known = listAllFolders(database);
    if (const std::optional<Subtree> place = locate(liveFolders(database), wanted.path)) {
        return place->folder;
    }
    Folder added{.path = absolutePath(wanted.path),
                 .addedUs = wanted.addedUs,
                 .mergedBy = wanted.mergedBy,
                 .removedBy = wanted.removedBy};
    added.id = *database.integer<FolderId>(
        "INSERT INTO folder (path) VALUES (?) ON CONFLICT DO UPDATE SET offline = 0,"
        " mount_point = iif(added_us = ?, mount_point, '') RETURNING id",
        textOf(added.path), added.addedUs);
    updateFolder(database, added);
    for (const Folder& folder : known) {
        if (const std::optional<std::string> prefix = nesting(added.path, folder.path);
            prefix && folder.id != added.id && !added.removedBy) {
            absorb(revision, added, folder, *prefix);
        }
    }
    return added;
}

void restoreFolder(Revision& revision, FolderId folder) {
    const std::vector<Folder> known = listAllFolders(revision.database());
    const auto found = std::ranges::find(known, folder, &Folder::id);
    if (found == known.end()) {
        return;
    }
    if (const std::optional<Subtree> place =
            locate(liveFolders(revision.database()), found->path)) {
        absorb(revision, place->folder, *found, place->path);
    } else {
        addFolder(revision,
                  {.path = found->path, .addedUs = found->addedUs, .mergedBy = found->mergedBy});
    }
}

void updateFolder(Database& database, const Folder& folder) {
    database.run("UPDATE folder SET added_us = ?, merged_by = ? WHERE id = ?", folder.addedUs,
                 folder.mergedBy, folder.id);
    database.run("DELETE FROM removed_folder WHERE folder_id = ?", folder.id);
    database.run("INSERT INTO removed_folder SELECT ?1, ?2 WHERE ?2 NOT NULL", folder.id,
                 folder.removedBy);
}

Result<Folder> addedFolderAt(Database& database, const fs::path& path) {
    const std::vector<Folder> folders = liveFolders(database);
    const std::optional<Subtree> place = locate(folders, path);
    if (place && place->path.empty()) {
        return place->folder;
    }
    for (const Folder& folder : folders) {
        if (textOf(folder.path) == foreignText(path)) {
            return folder;
        }
    }
    return Failure{path.string() + " is not one of the library's folders; " +
                   (place ? "it lies inside " + place->folder.path.string()
                          : "'sonomorph-cli folder list' shows them")};
}

Result<Folder> moveFolder(Revision& revision, const Folder& folder, const fs::path& to) {
    Database& database = revision.database();
    const Folder moved{folder.id, absolutePath(to)};
    for (const Folder& other : liveFolders(database)) {
        if (other.id != moved.id &&
            (nesting(other.path, moved.path) || nesting(moved.path, other.path))) {
            return Failure{moved.path.string() + " overlaps the library's folder " +
                           other.path.string() + "; remove one of the two from the library"};
        }
    }
    // A removed folder at the new path is deleted permanently.
    if (database.run("DELETE FROM folder WHERE path = ? AND id <> ?", textOf(moved.path),
                     moved.id) > 0) {
        revision.touchAll();
    }
    database.run("UPDATE folder SET path = ?, offline = 0, mount_point = '', added_us = ?"
                 " WHERE id = ?",
                 textOf(moved.path), nowUs(), moved.id);
    database.run(
        "UPDATE sound SET changed_ns = NULL, revision = iif(presence = 'offline', ?, revision),"
        " presence = iif(presence = 'offline', 'present', presence) WHERE folder_id = ?",
        revision.number(), moved.id);
    if (moved.path.filename() != folder.path.filename()) {
        for (const SoundId sound : soundsIn(database, moved.id)) {
            indexSound(database, sound);
        }
    }
    return moved;
}

void setOffline(Database& database, FolderId folder, bool isOffline) {
    database.run("UPDATE folder SET offline = ? WHERE id = ?", isOffline, folder);
}

void noteDrive(Database& database, const Folder& folder, const std::string& drive) {
    Transaction transaction(database, Transaction::Mode::Write);
    database.run("UPDATE folder SET mount_point = ? WHERE id = ? AND path = ?", drive, folder.id,
                 textOf(folder.path));
    transaction.commit();
}

std::vector<std::string> oldestPathsIn(Database& database, FolderId folder, std::size_t most) {
    return database.column<std::string>(
        "SELECT path FROM sound WHERE folder_id = ? AND presence <> 'missing' ORDER BY id LIMIT ?",
        folder, most);
}

} // namespace sonomorph::db
