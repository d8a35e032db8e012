#include "db/search/index/PathOrder.h"

#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/KnownFile.h"

#include <algorithm>
#include <numeric>

namespace sonomorph::db {
namespace {

/// Inserting one sound costs as much as reading this many in order.
constexpr std::size_t soundsReadPerPlaced = 32;
/// Folder ids index an array, so an implausibly large one is treated as damage.
constexpr std::uint32_t maxFolderId = 1U << 24U;

struct NewPath {
    std::uint32_t folder = 0;
    std::string path;
    Slot slot = 0;
    std::uint32_t before = 0; ///< how many existing ranks precede it
};

std::uint32_t folderIn(const Database& database, FolderId folder) {
    if (static_cast<std::uint64_t>(folder) > maxFolderId) {
        database.throwDamaged();
    }
    return static_cast<std::uint32_t>(folder);
}

std::vector<NewPath> newPathsFrom(Database& database, const SoundColumns& sounds, Slot first) {
    std::vector<NewPath> added;
    for (Slot slot = first; slot < sounds.ids.size(); ++slot) {
        if (const std::optional<KnownFile> file = readKnownFile(database, sounds.ids[slot]);
            file && sounds.isLive[slot] != 0) {
            added.push_back({folderIn(database, file->folder), file->path, slot});
        }
    }
    std::ranges::sort(added, {},
                      [](const NewPath& sound) { return std::tie(sound.folder, sound.path); });
    return added;
}

/// The nearest searchable sound before it in its folder.
std::optional<Slot> slotBefore(Database& database, const SoundIndex& index, const NewPath& sound) {
    const std::optional<SoundId> before =
        soundBefore(database, FolderId{sound.folder}, sound.path,
                    [&index](SoundId other) { return index.slotOf(other).has_value(); });
    return before ? index.slotOf(*before) : std::nullopt;
}

} // namespace

void PathOrder::extend(Database& database, const SoundIndex& index) {
    const std::size_t added = index.slotCount() - ranks_.size();
    if (added * soundsReadPerPlaced > ranks_.size()) {
        PathOrder whole;
        whole.readAll(database, index);
        *this = std::move(whole);
    } else if (added > 0) {
        insertNew(database, index);
    }
}

std::vector<std::uint32_t> PathOrder::shiftsFor(std::span<const Folder> folders) const {
    std::vector<std::uint32_t> shifts(folderSizes_.size() + 1);
    std::partial_sum(folderSizes_.begin(), folderSizes_.end(), shifts.begin() + 1);
    std::uint32_t next = 0;
    for (const Folder& folder : folders) {
        if (const auto id = static_cast<std::size_t>(folder.id); id < folderSizes_.size()) {
            shifts[id] = next - shifts[id];
            next += folderSizes_[id];
        }
    }
    return shifts;
}

void PathOrder::readAll(Database& database, const SoundIndex& index) {
    ranks_.resize(index.slotCount());
    folders_.resize(index.slotCount());
    std::uint32_t next = 0;
    forEachSoundByPath(database, [&](FolderId folder, SoundId sound) {
        if (const std::optional<Slot> slot = index.slotOf(sound)) {
            ranks_[*slot] = next++;
            count(*slot, folderIn(database, folder));
        }
    });
}

// A removed sound keeps its rank, which does not affect the order of the others.
void PathOrder::insertNew(Database& database, const SoundIndex& index) {
    const auto firstNew = static_cast<Slot>(ranks_.size());
    const auto ranksBefore = [this](std::size_t folder) {
        const std::span sizes =
            std::span(folderSizes_).first(std::min(folder, folderSizes_.size()));
        return std::accumulate(sizes.begin(), sizes.end(), std::uint32_t{0});
    };
    std::vector<NewPath> added = newPathsFrom(database, index.sounds(), firstNew);
    std::vector<std::uint32_t> rises(firstNew + 1);
    std::uint32_t before = 0;
    for (NewPath& sound : added) {
        if (const std::optional<Slot> slot = slotBefore(database, index, sound); !slot) {
            before = ranksBefore(sound.folder);
        } else if (*slot < firstNew) {
            before = ranks_[*slot] + 1;
        }
        sound.before = before;
        ++rises[before];
    }
    std::partial_sum(rises.begin(), rises.end(), rises.begin());
    for (std::uint32_t& rank : ranks_) {
        rank += rises[rank];
    }
    ranks_.resize(index.slotCount());
    folders_.resize(index.slotCount());
    for (std::uint32_t place = 0; place < added.size(); ++place) {
        ranks_[added[place].slot] = added[place].before + place;
        count(added[place].slot, added[place].folder);
    }
}

void PathOrder::count(std::size_t slot, std::uint32_t folder) {
    folders_[slot] = folder;
    folderSizes_.resize(std::max<std::size_t>(folderSizes_.size(), folder + 1));
    ++folderSizes_[folder];
}

} // namespace sonomorph::db
