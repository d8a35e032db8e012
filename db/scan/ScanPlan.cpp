#include "db/scan/ScanPlan.h"

#include "db/store/sounds/Paths.h"

#include <algorithm>
#include <set>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

/// By the relative path, so that machines that mount a folder at different places agree.
bool isInShard(std::string_view path, Shard shard) {
    return shard.count == 1 ||
           XXH3_64bits(path.data(), path.size()) % shard.count + 1 == shard.number;
}

void compareFile(PendingFile file, bool isSwapped, const ScanOptions& options, ScanPlan& plan) {
    const KnownFile& known = *file.known;
    file.differs = isSwapped || !known.matches(file.place.stamp);
    if (!file.differs && !known.changedNs) {
        plan.restamped.emplace_back(known.sound, file.place.stamp.changedNs);
    }
    if (!file.differs && known.presence != Presence::Present) {
        plan.returned.emplace_back(known.sound, file.place);
    }
    if (file.differs || known.outdated() || (known.failed && options.retryFailed)) {
        file.outcome =
            known.wasAnalysed && !known.isRemoved ? &ScanCounts::updated : &ScanCounts::added;
        plan.pending.push_back(std::move(file));
    } else if (known.failed) {
        ++plan.counts.failed;
    } else {
        ++(known.isRemoved ? plan.counts.added : plan.counts.unchanged);
    }
}

/// For files whose inode has changed. That alone proves nothing, as some drives renumber inodes;
/// but a file with another's old inode may have been swapped with it, even if size and date agree.
void compareRenumbered(std::vector<PendingFile> files, const ScanOptions& options, ScanPlan& plan) {
    std::set<std::pair<std::int64_t, std::int64_t>> earlier;
    for (const PendingFile& file : files) {
        earlier.emplace(file.known->sizeBytes, file.known->inode);
    }
    for (PendingFile& file : files) {
        const bool isSwapped =
            earlier.contains({file.place.stamp.sizeBytes, file.place.stamp.inode});
        compareFile(std::move(file), isSwapped, options, plan);
    }
}

Presence absenceOf(const KnownFile& known, const Listing& listing, FolderPresence& folderPresence) {
    const bool unread = std::ranges::any_of(listing.unread, [&](const FileProblem& folder) {
        return pathWithin(textOf(folder.path), known.path).has_value();
    });
    if (unread || folderPresence.presenceOf(known) == Presence::Offline) {
        // What was missing before the drive left is missing still.
        return known.presence == Presence::Missing ? Presence::Missing : Presence::Offline;
    }
    return Presence::Missing;
}

} // namespace

void compareListing(Database& database, const Subtree& subtree, const Listing& listing,
                    const ScanOptions& options, FolderPresence& folderPresence, ScanPlan& plan) {
    const FolderId folder = subtree.folder.id;
    Rows rows = knownFilesIn(database, subtree);
    const auto nextKnown = [&] {
        return rows.next() ? std::optional(knownFileFrom(rows)) : std::nullopt;
    };
    std::optional<KnownFile> known = nextKnown();
    const auto noteAbsent = [&] {
        if (isInShard(known->path, options.shard)) {
            plan.absent[known->sound] = {absenceOf(*known, listing, folderPresence),
                                         known->presence, known->wasAnalysed, known->failed,
                                         known->isRemoved};
        }
        known = nextKnown();
    };

    std::vector<PendingFile> renumbered;
    for (const FoundFile& found : listing.files) {
        while (known && known->path < found.path) {
            noteAbsent();
        }
        PendingFile file{{folder, found.path, found.stamp,
                          found.stamp.device != folderPresence.deviceOf(folder)},
                         found.viaLink};
        if (known && known->path == found.path) {
            file.known = std::exchange(known, nextKnown());
        }
        if (!isInShard(found.path, options.shard)) {
            continue;
        }
        if (!file.known) {
            plan.pending.push_back(std::move(file));
        } else if (file.known->inode != found.stamp.inode) {
            renumbered.push_back(std::move(file));
        } else {
            compareFile(std::move(file), false, options, plan);
        }
    }
    compareRenumbered(std::move(renumbered), options, plan);
    while (known) {
        noteAbsent();
    }
}

void recordPresence(Database& database, FolderPresence& folderPresence, ScanPlan& plan) {
    // The transaction starts lazily, so a scan that finds nothing new writes nothing.
    std::optional<Revision> started;
    const auto revision = [&]() -> Revision& {
        return started ? *started : started.emplace(database);
    };
    for (const Subtree& subtree : plan.subtrees) {
        const FolderId folder = subtree.folder.id;
        const bool offline =
            folderPresence.isOffline(folder) &&
            (!system::stampOf(subtree.folder.path) || !oldestPathsIn(database, folder, 1).empty());
        if (offline != subtree.folder.offline) {
            setOffline(revision().database(), folder, offline);
        }
    }
    for (const auto& [sound, place] : plan.returned) {
        if (folderExists(revision().database(), place.folder)) {
            placeSound(revision(), sound, place);
        }
    }
    for (const auto& [sound, changedNs] : plan.restamped) {
        restampSound(revision().database(), sound, changedNs);
    }
    for (const auto& [sound, file] : plan.absent) {
        if (file.isRemoved) {
            continue;
        }
        if (!file.wasAnalysed && file.presence == Presence::Missing) {
            // It was never more than an entry in the list of failures.
            deleteUnanalysed(revision(), sound);
            continue;
        }
        if (file.presence == Presence::Missing) {
            ++plan.counts.missing;
        } else if (!file.failed) {
            ++plan.counts.offline;
        }
        if (file.presence != file.before) {
            setPresence(revision(), sound, file.presence);
        }
    }
    if (started) {
        started->commit();
    }
}

} // namespace sonomorph::db
