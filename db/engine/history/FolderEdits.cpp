#include "db/engine/history/FolderEdits.h"

#include "db/engine/history/Editor.h"
#include "db/engine/history/StepEffects.h"
#include "db/engine/history/StepWording.h"
#include "db/store/facts/RemovalTables.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::db {
namespace {

/// Records the same fact for each path as one step, and commits.
Applied takeStep(Revision& revision, Step step, FactKind kind, std::span<const std::string> paths,
                 const std::string& value, std::int64_t clock) {
    Editor editor(revision, step, clock);
    for (const std::string& path : paths) {
        editor.write({.kind = kind, .name = path}, value, {});
    }
    Applied applied = conclude(revision, {&step.id, 1});
    applied.step = step.id;
    return applied;
}

} // namespace

Result<Applied> relocateFolder(Library& library, const std::filesystem::path& from,
                               const std::filesystem::path& to) {
    Revision revision(library.database());
    const Result<Folder> folder = addedFolderAt(library.database(), from);
    if (const std::optional<Failure> failure = folder ? whyNoFolder(to) : folder.failure()) {
        return *failure;
    }
    const Result<Folder> moved = moveFolder(revision, *folder, to);
    if (!moved) {
        return moved.failure();
    }
    const std::string path = textOf(folder->path);
    return takeStep(
        revision,
        newStep(library, StepKind::Local, "relocate " + path + " to " + textOf(moved->path)),
        FactKind::Relocation, {&path, 1}, textOf(moved->path), nowUs());
}

Result<Applied> removeFolder(Library& library, const std::filesystem::path& path) {
    Revision revision(library.database());
    const Result<Folder> folder = addedFolderAt(library.database(), path);
    if (!folder) {
        return folder.failure();
    }
    const std::string text = textOf(folder->path);
    // Removing another machine's folder is a local step, or a merge would empty its library.
    const StepKind kind =
        folder->mergedBy && whyNoFolder(folder->path) ? StepKind::Local : StepKind::Ordinary;
    return takeStep(revision, newStep(library, kind, "remove the folder " + text),
                    FactKind::FolderRemoval, {&text, 1}, "yes",
                    std::max(nowUs(), folder->addedUs + 1));
}

Applied purgeMissing(Library& library) {
    Revision revision(library.database());
    std::vector<std::string> paths;
    for (auto& [sound, path] : missingSounds(library.database())) {
        paths.push_back(std::move(path));
    }
    if (paths.empty()) {
        return {};
    }
    return takeStep(
        revision,
        newStep(library, StepKind::Ordinary, "purge " + counted(paths.size(), "missing sound")),
        FactKind::Purge, paths, "yes", nowUs());
}

} // namespace sonomorph::db
