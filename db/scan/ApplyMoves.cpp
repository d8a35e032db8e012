#include "core/base/system/Paths.h"
#include "core/media/metadata/UcsName.h"
#include "db/engine/history/Placement.h"
#include "db/scan/Moves.h"
#include "db/scan/workers/RemoteFiles.h"

#include <algorithm>
#include <set>

namespace sonomorph::db {
namespace {

/// Small enough not to hold up an edit that the user makes meanwhile.
constexpr std::size_t movesPerWrite = 500;

/// UCS file names carry metadata, so it is read again for sounds whose UCS name has changed.
std::map<SoundId, metadata::Metadata> readRenamed(std::span<const Move> moves, const ScanPlan& plan,
                                                  const FolderPresence& folderPresence) {
    const auto ucsNameOf = [](std::string_view path) {
        return metadata::parseUcsName(system::pathOf(path).stem().string());
    };
    std::map<SoundId, metadata::Metadata> renamed;
    for (const Move& move : moves) {
        const FilePlace& place = plan.pending[move.file].place;
        if (ucsNameOf(move.origin->path) == ucsNameOf(place.path)) {
            continue;
        }
        if (const Result<metadata::Metadata> now =
                readMetadataInWorker(folderPresence.pathOf(place.folder, place.path))) {
            renamed[move.origin->sound] = *now;
        }
    }
    return renamed;
}

void write(Database& database, std::span<const Move> moves, const ScanPlan& plan,
           const FolderPresence& folderPresence) {
    const std::map<SoundId, metadata::Metadata> renamed = readRenamed(moves, plan, folderPresence);
    Revision revision(database);
    Outcome outcome(revision);
    Placement placement(revision, outcome);
    // Free all old paths first, since in a swap each sound takes another's.
    for (const Move& move : moves) {
        const FilePlace& place = plan.pending[move.file].place;
        if (move.origin->folder != place.folder || move.origin->path != place.path) {
            vacatePath(revision, move.origin->sound);
        }
    }
    for (const Move& move : moves) {
        const SoundId sound = move.origin->sound;
        const FilePlace& place = plan.pending[move.file].place;
        if (!folderExists(database, place.folder)) {
            return; // the user has removed it meanwhile
        }
        const std::optional<SoundId> overwritten = soundAt(database, place.folder, place.path);
        if (overwritten && overwritten != sound) {
            placement.replace(*overwritten, sound);
        }
        if (renamed.contains(sound) && readKnownFile(database, sound)) {
            writeMetadata(database, sound, renamed.at(sound));
        }
        placeSound(revision, sound, place);
    }
    revision.commit();
}

void takeOutOfPlan(const std::vector<Move>& moves, const std::set<SoundId>& moved, ScanPlan& plan) {
    std::vector<bool> done(plan.pending.size());
    for (const Move& move : moves) {
        PendingFile& file = plan.pending[move.file];
        done[move.file] = !move.origin || !move.origin->outdated();
        if (!move.origin) {
            continue;
        }
        plan.absent.erase(move.origin->sound);
        const bool stayed = file.known && file.known->sound == move.origin->sound;
        file.outcome = stayed ? &ScanCounts::updated : &ScanCounts::moved;
        file.outcome = move.origin->isRemoved ? &ScanCounts::added : file.outcome;
        if (done[move.file]) {
            ++(plan.counts.*
               (file.outcome == &ScanCounts::updated ? &ScanCounts::unchanged : file.outcome));
        }
        file.known = move.origin;
        file.differs = false;
    }
    std::vector<PendingFile> left;
    for (std::size_t index = 0; index < done.size(); ++index) {
        PendingFile& file = plan.pending[index];
        if (file.differs && file.known && moved.contains(file.known->sound)) {
            file.known.reset();
            file.outcome = &ScanCounts::added;
        }
        if (!done[index]) {
            left.push_back(std::move(file));
        }
    }
    plan.pending = std::move(left);
}

} // namespace

void applyMoves(Database& database, const std::vector<Move>& moves,
                const FolderPresence& folderPresence, ScanPlan& plan) {
    std::set<SoundId> moved;
    std::set<SoundId> displaced;
    for (const Move& move : moves) {
        const std::optional<KnownFile>& known = plan.pending[move.file].known;
        if (move.origin) {
            moved.insert(move.origin->sound);
            if (known && known->sound != move.origin->sound) {
                displaced.insert(known->sound);
            }
        }
    }
    // Moves that take or free each other's paths go in one transaction.
    std::vector<Move> entangled;
    std::vector<Move> plain;
    for (const Move& move : moves) {
        const std::optional<KnownFile>& known = plan.pending[move.file].known;
        if (move.origin) {
            const bool entangles = displaced.contains(move.origin->sound) ||
                                   (known && displaced.contains(known->sound));
            (entangles ? entangled : plain).push_back(move);
        }
    }
    if (!entangled.empty()) {
        write(database, entangled, plan, folderPresence);
    }
    for (std::size_t first = 0; first < plain.size(); first += movesPerWrite) {
        write(database,
              std::span(plain).subspan(first, std::min(movesPerWrite, plain.size() - first)), plan,
              folderPresence);
    }
    takeOutOfPlan(moves, moved, plan);
}

} // namespace sonomorph::db
