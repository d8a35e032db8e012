#include "db/engine/history/Placement.h"

#include "db/engine/history/MovedSpans.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/SoundTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// Limits on the search for an edit saved under another name: the most new files in its folder, and
/// the most comparisons in one pass.
constexpr std::size_t mostNewcomersInFolder = 20;
constexpr std::size_t mostNewcomersTried = 2000;
constexpr std::size_t mostDuplicatesTried = 16;

std::string parentOf(const std::string& path) {
    return path.substr(0, path.rfind('/'));
}

bool isThere(const std::optional<Holder>& holder) {
    return holder && holder->presence != Presence::Missing;
}

} // namespace

void Placement::place(Recording recording) {
    const Recording before = recording;
    const std::optional<Holder> home = holderOf(database_, recording.home);
    if (home && recording.sound == recording.home) {
        recording.path = home->path;
    }
    const std::optional<Holder> holder = holderFor(recording, home);
    recording.sound = holder ? std::optional(holder->sound) : std::nullopt;
    recording.home = home ? recording.home : recording.sound;
    if (recording.sound != before.sound || recording.home != before.home) {
        updateRecording(database_, recording);
    }
    if (recording.sound != before.sound) {
        showAside(database_, recording.id, {});
        if (before.sound) {
            outcome_.noteSound(*before.sound, true);
        }
    }
    if (recording.sound != before.sound || !recording.sound) {
        outcome_.noteRecording(recording.id);
    }
}

void Placement::follow(SoundId sound, std::uint64_t earlierHash) {
    followed_ = {sound, earlierHash};
    for (const Recording& recording : recordingsAround(database_, sound)) {
        place(recording);
        outcome_.noteSound(sound); // its events may lie elsewhere now
    }
    followed_.reset();
    dropUnusedLevelTracks(database_, earlierHash);
}

void Placement::placeStrays(std::span<const SoundId> newcomers) {
    const std::vector<Recording> strays = strayRecordings(database_);
    for (const SoundId sound : strays.empty() ? std::span<const SoundId>() : newcomers) {
        if (std::optional<Holder> holder = holderOf(database_, sound)) {
            newcomers_[parentOf(holder->path)].push_back(std::move(*holder));
        }
    }
    std::erase_if(newcomers_,
                  [](const auto& folder) { return folder.second.size() > mostNewcomersInFolder; });
    for (const Recording& recording : strays) {
        place(recording);
    }
}

void Placement::replace(SoundId overwritten, SoundId mover) {
    const std::string path = holderOf(database_, overwritten).value().path;
    for (Recording recording : recordingsAround(database_, overwritten)) {
        if (recording.sound == overwritten) {
            recording.sound.reset();
            recording.path = path;
        }
        recording.home = recording.home == overwritten ? mover : recording.home;
        updateRecording(database_, recording);
        outcome_.noteRecording(recording.id);
    }
    outcome_.noteSound(overwritten, true);
    outcome_.apply();
    deleteSound(revision_, overwritten);
}

// The copied changes keep their steps, so an undo reverts both original and copy.
void Placement::copyFacts(const Holder& original, SoundId copy) {
    for (Recording recording : recordingsAround(database_, original.sound)) {
        if (recording.sound != original.sound) {
            continue;
        }
        recording.home = recording.sound = copy;
        recording.path = holderOf(database_, copy).value().path;
        outcome_.noteSound(copy);
        // A file merged from another library is not this user's, so its facts move instead.
        if (original.isMerged) {
            updateRecording(database_, recording);
            outcome_.noteSound(original.sound, true);
            continue;
        }
        std::vector<FactChange> changes = changesOf(database_, recording.id);
        recording.uid = randomNumber(database_);
        insertRecording(database_, recording);
        for (FactChange& change : changes) {
            change.recording = recording.id;
            addChange(database_, change);
        }
    }
}

std::optional<Holder> Placement::holderFor(const Recording& recording,
                                           const std::optional<Holder>& home) {
    const std::array known{home, recording.sound == recording.home
                                     ? std::nullopt
                                     : holderOf(database_, recording.sound)};
    for (const std::optional<Holder>& holder : known) {
        if (isThere(holder) && fits(recording, *holder)) {
            return holder;
        }
    }
    std::optional<Holder> other = copyOf(recording);
    other = !other && home ? successorOf(recording, *home) : other;
    if (other) {
        return other;
    }
    for (const std::optional<Holder>& holder : known) {
        if (holder && !holder->isRemoved && !isThere(holder) && fits(recording, *holder)) {
            return holder;
        }
    }
    return std::nullopt;
}

std::optional<Holder> Placement::copyOf(const Recording& recording) {
    auto copies = copies_.find(recording.audioHash);
    if (copies == copies_.end()) {
        std::vector<Holder> holders = holdersOf(database_, recording.audioHash);
        holders = holders.empty() ? holdersOfEdits(database_, recording.audioHash) : holders;
        const auto rank = [](const Holder& holder) {
            return std::pair(holder.presence, holder.isMerged);
        };
        if (!holders.empty()) {
            std::erase_if(holders, [&, best = rank(std::ranges::min(holders, {}, rank))](
                                       const Holder& holder) { return rank(holder) != best; });
        }
        copies = copies_.emplace(recording.audioHash, Copies(std::move(holders))).first;
    }
    const Holder* nearest = copies->second.nearest(recording.path);
    return nearest != nullptr ? std::optional(*nearest) : std::nullopt;
}

std::optional<Holder> Placement::successorOf(const Recording& recording, const Holder& home) {
    for (const Holder& namesake : namesakesOf(database_, home.sound)) {
        if (fits(recording, namesake)) {
            return namesake;
        }
    }
    std::vector<Holder> others;
    if (home.presence == Presence::Missing) {
        others = duplicateHoldersOf(database_, home.sound, mostDuplicatesTried);
        std::ranges::sort(others, {}, &Holder::path);
    }
    if (const auto found = newcomers_.find(parentOf(home.path));
        found != newcomers_.end() && newcomersTried_ < mostNewcomersTried) {
        newcomersTried_ += found->second.size();
        std::ranges::copy(found->second, std::back_inserter(others));
    }
    return editAmong(recording, others);
}

// A file at another path counts as an edit only if it aligns confidently over at least half of its
// own length. That rules out a reel that merely contains the recording. If the recording was cut
// into several files, none of them counts.
std::optional<Holder> Placement::editAmong(const Recording& recording,
                                           std::span<const Holder> others) {
    std::vector<std::pair<const Holder*, duplicates::Alignment>> edits;
    for (const Holder& holder : others) {
        const std::optional<duplicates::Alignment> known =
            readAlignment(database_, recording.audioHash, holder.audioHash);
        if (recording.audioHash == unknownAudioHash || holder.audioHash == unknownAudioHash) {
            continue;
        }
        if (recording.audioHash == holder.audioHash || (known && known->isSure)) {
            return holder;
        }
        const duplicates::Alignment alignment = alignmentOf(recording.audioHash, holder.audioHash);
        if (alignment.isSure) {
            writeAlignment(database_, recording.audioHash, holder.audioHash, {alignment.segments});
        }
        if (isMostOf(alignment, readPartSpans(database_, holder.sound))) {
            edits.emplace_back(&holder, alignment);
        }
    }
    const auto best = std::ranges::max_element(edits, {}, [](const auto& edit) {
        return std::pair(edit.second.isSure, keptLengthS(edit.second));
    });
    if (best == edits.end() || !best->second.isSure ||
        !std::ranges::all_of(
            edits, [&best](const auto& edit) { return keepAlike(edit.second, best->second); })) {
        return std::nullopt;
    }
    writeAlignment(database_, recording.audioHash, best->first->audioHash, best->second);
    return *best->first;
}

bool Placement::fits(const Recording& recording, const Holder& holder) {
    if (mayBeSameAudio(recording.audioHash, holder.audioHash)) {
        return true;
    }
    duplicates::Alignment alignment = alignmentOf(recording.audioHash, holder.audioHash);
    // After many small edits a direct alignment may fail, so chain through the previous version.
    if (alignment.segments.empty() && followed_ && followed_->first == holder.sound &&
        recording.sound == holder.sound && followed_->second != recording.audioHash) {
        alignment = chained(alignmentOf(recording.audioHash, followed_->second),
                            alignmentOf(followed_->second, holder.audioHash));
    }
    if (alignment.segments.empty() || alignment.isSure) {
        return !alignment.segments.empty();
    }
    alignment.isSure = true;
    writeAlignment(database_, recording.audioHash, holder.audioHash, alignment);
    return true;
}

duplicates::Alignment Placement::alignmentOf(std::uint64_t fromHash, std::uint64_t toHash) {
    if (std::optional<duplicates::Alignment> known = readAlignment(database_, fromHash, toHash)) {
        return std::move(*known);
    }
    const duplicates::LevelTrack before = bestLevelTrack(database_, fromHash);
    const duplicates::LevelTrack after = bestLevelTrack(database_, toHash);
    if (before.empty() || after.empty()) {
        return {};
    }
    duplicates::Alignment alignment = duplicates::align(before, after);
    writeAlignment(database_, fromHash, toHash, alignment);
    return alignment;
}

Applied placeStraysIfDue(Database& database, std::span<const SoundId> newcomers) {
    if (!hasSoundsChangedSincePlacing(database)) {
        return {};
    }
    Revision revision(database);
    Outcome outcome(revision);
    Placement(revision, outcome).placeStrays(newcomers);
    outcome.apply();
    notePlacing(revision.database());
    revision.commit();
    return outcome.applied();
}

} // namespace sonomorph::db
