#include "db/library/Folders.h"

#include "core/system/Files.h"
#include "db/library/Paths.h"
#include "db/library/Subtree.h"
#include "db/store/Revision.h"
#include "db/store/TextTable.h"

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

Result<Folder> addedFolderAt(Library& library, const fs::path& path) {
    const std::vector<Folder> folders = listFolders(library);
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
    const std::vector<SoundId> sounds = soundsIn(database, inner.id);
    database.run("UPDATE sound SET folder_id = ?, path = ? || '/' || path,"
                 " other_drive = other_drive OR ?, revision = ? WHERE folder_id = ?",
                 outer.id, prefix, otherDrive, revision.number(), inner.id);
    database.run("DELETE FROM folder WHERE id = ?", inner.id);
    for (const SoundId sound : sounds) {
        indexSound(database, sound);
    }
}

} // namespace

std::vector<Folder> listFolders(Library& library) {
    std::vector<Folder> folders;
    Rows rows =
        library.database().query("SELECT id, path, offline, mount_point FROM folder ORDER BY path");
    while (rows.next()) {
        folders.push_back({rows.integer<FolderId>(0), system::pathOf(rows.text(1)),
                           rows.integer<bool>(2), std::string(rows.text(3))});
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
    const std::vector<Folder> known = listFolders(library);
    if (const std::optional<Subtree> place = locate(known, path)) {
        return place->folder;
    }
    Folder added{{}, absolutePath(path)};
    library.database().run("INSERT INTO folder (path) VALUES (?)", textOf(added.path));
    added.id = FolderId{library.database().lastInsertedId()};
    for (const Folder& folder : known) {
        if (const std::optional<std::string> prefix = nesting(added.path, folder.path)) {
            absorb(revision, added, folder, *prefix);
        }
    }
    revision.commit();
    return added;
}

Result<Folder> relocateFolder(Library& library, const fs::path& from, const fs::path& to) {
    Database& database = library.database();
    Revision revision(database);
    Result<Folder> folder = addedFolderAt(library, from);
    if (!folder) {
        return folder;
    }
    if (const std::optional<Failure> failure = whyNoFolder(to)) {
        return *failure;
    }
    const Folder moved{folder->id, absolutePath(to)};
    for (const Folder& other : listFolders(library)) {
        if (other.id != moved.id &&
            (nesting(other.path, moved.path) || nesting(moved.path, other.path))) {
            return Failure{moved.path.string() + " overlaps the library's folder " +
                           other.path.string() + "; remove one of the two from the library"};
        }
    }
    database.run("UPDATE folder SET path = ?, offline = 0, mount_point = '' WHERE id = ?",
                 textOf(moved.path), moved.id);
    database.run("UPDATE sound SET presence = 'present', revision = ?"
                 " WHERE folder_id = ? AND presence = 'offline'",
                 revision.number(), moved.id);
    if (moved.path.filename() != folder->path.filename()) {
        for (const SoundId sound : soundsIn(database, moved.id)) {
            indexSound(database, sound);
        }
    }
    revision.commit();
    return moved;
}

Result<std::size_t> removeFolder(Library& library, const fs::path& path) {
    Revision revision(library.database());
    const Result<Folder> folder = addedFolderAt(library, path);
    if (!folder) {
        return folder.failure();
    }
    const std::size_t sounds = library.database().run(
        "DELETE FROM sound WHERE folder_id = ? AND audio_hash IS NOT NULL", folder->id);
    library.database().run("DELETE FROM folder WHERE id = ?", folder->id);
    revision.touchAll();
    revision.commit();
    return sounds;
}

std::size_t purgeMissing(Library& library) {
    Revision revision(library.database());
    const std::size_t sounds =
        library.database().run("DELETE FROM sound WHERE presence = 'missing'");
    if (sounds > 0) {
        revision.touchAll();
        revision.commit();
    }
    return sounds;
}

} // namespace sonomorph::db
