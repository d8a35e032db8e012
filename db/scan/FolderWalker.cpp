#include "db/scan/FolderWalker.h"

#include "core/media/decoding/SoundFileName.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::db {

namespace fs = std::filesystem;

FolderWalker::FolderWalker(const std::vector<Folder>& libraryFolders,
                           std::function<bool(std::size_t)> goOn)
    : goOn_(std::move(goOn)) {
    for (const Folder& folder : libraryFolders) {
        realRoots_.push_back(realPath(folder.path));
    }
}

Listing FolderWalker::list(const Subtree& subtree) {
    root_ = subtree.folder.path;
    listing_ = {};
    const bool viaLink = realPath(subtree.absolute()) != pathBelow(realPath(root_), subtree.path);
    descend(subtree.path, 0, viaLink);

    std::vector<std::pair<Link, system::FileStamp>> fileLinks;
    for (; !links_.empty(); links_.pop_front()) {
        const Link link = links_.front();
        const system::FileStamp target =
            system::stampOf(absolute(link.path)).value_or(system::FileStamp{});
        if (target.kind == system::EntryKind::Folder) {
            followFolderLink(link);
        } else if (target.kind == system::EntryKind::Regular && link.hasSoundName) {
            fileLinks.emplace_back(link, target);
        }
    }
    for (const auto& [link, target] : fileLinks) {
        followFileLink(link, target);
    }
    std::ranges::sort(listing_.files, {}, &FoundFile::path);
    return std::move(listing_);
}

void FolderWalker::descend(const std::string& path, int depth, bool viaLink) {
    const fs::path folder = absolute(path);
    if (!goOn_(found_) || (viaLink && libraryHolds(realPath(folder)))) {
        return;
    }
    if (depth > maxFolderDepth) {
        listing_.unread.push_back({path, "lies more than " + std::to_string(maxFolderDepth) +
                                             " folders deep, and is passed over"});
        return;
    }
    const std::optional<system::FileStamp> stamp = system::stampOf(folder);
    if (stamp ? !visitedFolders_.emplace(stamp->device, stamp->inode).second
              : system::isGone(folder)) {
        return;
    }
    const Result<std::vector<system::FolderEntry>> entries =
        system::readFolder(folder, decoding::isSoundFileName);
    if (!entries) {
        listing_.unread.push_back({path, entries.failure().reason});
        return;
    }
    for (const system::FolderEntry& entry : *entries) {
        const system::EntryKind kind = entry.stamp.kind;
        if (kind == system::EntryKind::Regular && entry.wanted) {
            listing_.files.push_back({joinPath(path, entry.name), entry.stamp, viaLink});
            ++found_;
        } else if (kind == system::EntryKind::Regular && decoding::isArchiveName(entry.name)) {
            listing_.archives.push_back(joinPath(path, entry.name));
        } else if (kind == system::EntryKind::Folder && !decoding::isSystemFolderName(entry.name)) {
            descend(joinPath(path, entry.name), depth + 1, viaLink);
        } else if (kind == system::EntryKind::Link && !decoding::isSystemFolderName(entry.name)) {
            links_.push_back({joinPath(path, entry.name), depth + 1, entry.wanted});
        }
    }
}

void FolderWalker::followFolderLink(const Link& link) {
    const fs::path target = realPath(absolute(link.path));
    for (const fs::path& inside : {absolute(link.path).parent_path(), root_}) {
        if (pathWithin(textOf(target), textOf(realPath(inside)))) {
            return;
        }
    }
    descend(link.path, link.depth, true);
}

void FolderWalker::followFileLink(const Link& link, const system::FileStamp& stamp) {
    const fs::path target = realPath(absolute(link.path));
    if (decoding::isSoundFileName(target.filename().string())) {
        const system::FileStamp parent =
            system::stampOf(target.parent_path()).value_or(system::FileStamp{});
        if (libraryHolds(target) || visitedFolders_.contains({parent.device, parent.inode})) {
            return;
        }
    }
    if (linkedFiles_.insert(target).second) {
        listing_.files.push_back({link.path, stamp, true});
        ++found_;
    }
}

/// Files in system folders, such as git-annex's, do not count: only their links reach them.
bool FolderWalker::libraryHolds(const fs::path& real) const {
    return std::ranges::any_of(realRoots_, [&](const fs::path& root) {
        const std::optional<std::string> inside = pathWithin(textOf(root), textOf(real));
        return inside && std::ranges::none_of(fs::path(*inside), [](const fs::path& step) {
                   return decoding::isSystemFolderName(step.string());
               });
    });
}

fs::path FolderWalker::absolute(const std::string& path) const {
    return pathBelow(root_, path);
}

} // namespace sonomorph::db
