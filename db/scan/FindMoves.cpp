#include "db/scan/Moves.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

#include "core/base/system/Paths.h"

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

enum class Standing : std::uint8_t {
    InPlace,
    Gone,
    /// Offline, or its path holds a changed file. Only the same inode then counts as a move, not a
    /// copy: the drive may come back, and an edited file keeps its tags.
    Doubtful,
};

struct Origin {
    KnownFile known;
    Standing standing = Standing::InPlace;
    bool taken = false;
};

/// The library's files of one size.
struct SizeGroup {
    std::vector<Origin> origins;
    std::multimap<std::int64_t, Origin*> byInode;
    std::multimap<std::uint64_t, Origin*> goneByHash;
    std::multimap<std::pair<std::uint64_t, std::string>, Origin*> goneByHashAndName;
    std::multimap<std::uint64_t, Origin*> freeReplacedByHash;
    std::set<std::uint64_t> replacedHashes;
};

/// The first origin with that key that is not taken yet. Erases the taken ones on the way.
template <class Key>
Origin* takeFree(std::multimap<Key, Origin*>& choices, const Key& key) {
    for (auto choice = choices.lower_bound(key); choice != choices.end() && choice->first == key;
         choice = choices.erase(choice)) {
        if (!choice->second->taken) {
            return choice->second;
        }
    }
    return nullptr;
}

class MoveFinder {
public:
    MoveFinder(Database& database, const ScanPlan& plan, FolderPresence& folderPresence,
               const std::function<bool(std::size_t)>& goOn)
        : database_(database), plan_(plan), folderPresence_(folderPresence), goOn_(goOn),
          hashes_(plan.pending.size()), settled_(plan.pending.size()) {
        for (std::size_t file = 0; file < plan.pending.size(); ++file) {
            if (const PendingFile& pending = plan.pending[file]; pending.known && pending.differs) {
                replaced_.emplace(pending.known->sound, file);
            }
        }
    }

    /// Identical files may have different tags, so the rules run from strongest to weakest.
    std::vector<Move> find() {
        for (const auto rule : {&MoveFinder::byIdentity, &MoveFinder::byPlace, &MoveFinder::byName,
                                &MoveFinder::byBytes, &MoveFinder::bySwap}) {
            for (std::size_t file = 0; file < plan_.pending.size(); ++file) {
                if (!goOn_(done_)) {
                    return {};
                }
                if (!settled_[file] && plan_.pending[file].differs) {
                    (this->*rule)(file, groupOf(plan_.pending[file].place.stamp.sizeBytes));
                }
            }
        }
        return std::move(moves_);
    }

private:
    void byIdentity(std::size_t file, SizeGroup& group) {
        const PendingFile& pending = plan_.pending[file];
        const auto [first, last] = group.byInode.equal_range(pending.place.stamp.inode);
        for (auto entry = first; entry != last && !settled_[file]; ++entry) {
            Origin& origin = *entry->second;
            if (origin.taken) {
                continue;
            }
            if (origin.standing != Standing::InPlace) {
                takeIfEqual(file, origin);
            } else if (!pending.known && isTwin(pending, origin.known)) {
                // Prefer a sound's real path to a path through a link.
                settle(file, pending.viaLink ? nullptr : &origin);
            }
        }
    }

    void byPlace(std::size_t file, SizeGroup& /*group*/) {
        const std::optional<KnownFile>& known = plan_.pending[file].known;
        if (const auto own = known ? replacedOrigins_.find(known->sound) : replacedOrigins_.end();
            own != replacedOrigins_.end() && !own->second->taken &&
            known->sizeBytes == plan_.pending[file].place.stamp.sizeBytes) {
            takeIfEqual(file, *own->second);
        }
    }

    void byName(std::size_t file, SizeGroup& group) {
        if (!group.goneByHash.empty() && hashOf(file)) {
            const std::string name = fs::path(plan_.pending[file].place.path).filename().string();
            if (Origin* origin = takeFree(group.goneByHashAndName, {*hashOf(file), name})) {
                settle(file, origin);
            }
        }
    }

    void byBytes(std::size_t file, SizeGroup& group) {
        if (!group.goneByHash.empty() && hashOf(file)) {
            if (Origin* origin = takeFree(group.goneByHash, *hashOf(file))) {
                settle(file, origin);
            }
        }
    }

    /// Detects files whose contents were swapped by copying. A file that was edited, and whose old
    /// contents were copied over another, keeps its tags.
    void bySwap(std::size_t file, SizeGroup& group) {
        const std::optional<KnownFile>& known = plan_.pending[file].known;
        if (!known || group.replacedHashes.empty() || !hashOf(file)) {
            return;
        }
        Origin* origin = takeFree(group.freeReplacedByHash, *hashOf(file));
        if (origin == nullptr) {
            return;
        }
        const std::size_t there = replaced_.at(origin->known.sound);
        const SizeGroup& theirs = groupOf(plan_.pending[there].place.stamp.sizeBytes);
        if (!theirs.replacedHashes.empty() && hashOf(there) &&
            theirs.replacedHashes.contains(*hashOf(there))) {
            settle(file, origin);
        }
    }

    void takeIfEqual(std::size_t file, Origin& origin) {
        if (origin.known.fileHash && origin.known.fileHash == hashOf(file)) {
            settle(file, &origin);
        }
    }

    void settle(std::size_t file, Origin* origin) {
        settled_[file] = true;
        moves_.push_back({file});
        if (origin != nullptr) {
            origin->taken = true;
            moves_.back().origin = origin->known;
        }
    }

    fs::path pathOf(const PendingFile& file) const {
        return folderPresence_.pathOf(file.place.folder, file.place.path);
    }

    /// Whether both paths resolve to one file through symbolic links. Hard links stay separate.
    bool isTwin(const PendingFile& file, const KnownFile& known) const {
        return (file.viaLink || !isScanned(known)) &&
               realPath(pathOf(file)) == realPath(folderPresence_.pathOf(known.folder, known.path));
    }

    bool isScanned(const KnownFile& known) const {
        return std::ranges::any_of(plan_.subtrees, [&](const Subtree& subtree) {
            return subtree.holds(known.folder, known.path);
        });
    }

    std::optional<std::uint64_t> hashOf(std::size_t file) {
        if (!hashes_[file]) {
            const Result<std::uint64_t> hash =
                system::hashFile(pathOf(plan_.pending[file]), [this] { return goOn_(done_); });
            hashes_[file].emplace(hash ? std::optional(*hash) : std::nullopt);
            ++done_;
        }
        return *hashes_[file];
    }

    Standing standingOf(const KnownFile& known) {
        if (replaced_.contains(known.sound)) {
            return Standing::Doubtful;
        }
        Presence presence = Presence::Present;
        if (const auto absent = plan_.absent.find(known.sound); absent != plan_.absent.end()) {
            presence = absent->second.presence;
        } else if (!isScanned(known)) {
            presence = folderPresence_.presenceOf(known);
        }
        if (presence == Presence::Present) {
            return Standing::InPlace;
        }
        return presence == Presence::Missing ? Standing::Gone : Standing::Doubtful;
    }

    SizeGroup& groupOf(std::int64_t sizeBytes) {
        const auto [entry, isNew] = groups_.try_emplace(sizeBytes);
        SizeGroup& group = entry->second;
        if (!isNew) {
            return group;
        }
        Rows rows = knownFilesOfSize(database_, sizeBytes);
        while (rows.next()) {
            group.origins.push_back({knownFileFrom(rows)});
        }
        for (Origin& origin : group.origins) {
            const KnownFile& known = origin.known;
            origin.standing = standingOf(known);
            group.byInode.emplace(known.inode, &origin);
            if (replaced_.contains(known.sound)) {
                replacedOrigins_[known.sound] = &origin;
            }
            if (replaced_.contains(known.sound) && known.fileHash) {
                group.freeReplacedByHash.emplace(*known.fileHash, &origin);
                group.replacedHashes.insert(*known.fileHash);
            }
            if (origin.standing == Standing::Gone && known.fileHash) {
                group.goneByHash.emplace(*known.fileHash, &origin);
                group.goneByHashAndName.emplace(
                    std::pair(*known.fileHash, system::pathOf(known.path).filename().string()),
                    &origin);
            }
        }
        return group;
    }

    Database& database_;
    const ScanPlan& plan_;
    FolderPresence& folderPresence_;
    const std::function<bool(std::size_t)>& goOn_;

    /// Maps each sound whose path now holds a changed file to that pending file.
    std::map<SoundId, std::size_t> replaced_;
    std::map<SoundId, Origin*> replacedOrigins_;
    std::map<std::int64_t, SizeGroup> groups_;
    std::vector<std::optional<std::optional<std::uint64_t>>> hashes_; ///< computed lazily
    std::vector<bool> settled_;
    std::size_t done_ = 0;
    std::vector<Move> moves_;
};

} // namespace

std::vector<Move> findMoves(Database& database, const ScanPlan& plan,
                            FolderPresence& folderPresence,
                            const std::function<bool(std::size_t)>& goOn) {
    return MoveFinder(database, plan, folderPresence, goOn).find();
}

} // namespace sonomorph::db
