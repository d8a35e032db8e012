#include "db/scan/Scan.h"

#include "db/scan/EmbeddingPass.h"
#include "db/scan/Moves.h"
#include "db/scan/Resplit.h"
#include "db/scan/ResultWriter.h"
#include "db/scan/TimeLeft.h"
#include "db/store/facts/FactTables.h"
#include "db/store/facts/RemovalTables.h"
#include "db/store/sounds/GroupDuplicates.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>
#include <thread>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds reportInterval{100};
constexpr std::chrono::milliseconds nap{20};
/// A second of WAV, or several of a lossy codec.
constexpr int largestQuickBytes = 100'000;

/// Adds the requested folders that are new. Adds none if any path is invalid.
std::optional<Failure> addFolders(Library& library, const std::vector<fs::path>& paths) {
    const std::vector<Folder> known = listFolders(library);
    std::vector<fs::path> added;
    std::vector<Folder> adopted;
    for (const fs::path& path : paths) {
        const std::optional<Subtree> place = path.empty() ? std::nullopt : locate(known, path);
        std::optional<Failure> failure = whyNoFolder(path);
        if (failure && (!place || !(place->path.empty() || holdsSounds(library, *place)))) {
            return failure;
        }
        if (!place) {
            added.push_back(path);
        } else if (place->folder.mergedBy && place->path.empty() && !failure) {
            adopted.push_back(place->folder);
        }
    }
    for (Folder& folder : adopted) {
        Revision revision(library.database());
        folder.mergedBy.reset();
        updateFolder(library.database(), folder);
        revision.commit();
    }
    for (const fs::path& path : added) {
        addFolder(library, path);
    }
    return std::nullopt;
}

/// The subtrees to scan, with nested ones merged.
std::vector<Subtree> subtreesFor(const std::vector<Folder>& folders,
                                 const std::vector<fs::path>& paths) {
    std::vector<Subtree> subtrees;
    for (const Folder& folder : paths.empty() ? folders : std::vector<Folder>()) {
        subtrees.push_back({folder, ""});
    }
    for (const fs::path& path : paths) {
        const std::optional<Subtree> place = locate(folders, path);
        if (place && std::ranges::none_of(subtrees, [&](const Subtree& other) {
                return other.holds(place->folder.id, place->path);
            })) {
            std::erase_if(subtrees, [&](const Subtree& other) {
                return place->holds(other.folder.id, other.path);
            });
            subtrees.push_back(*place);
        }
    }
    return subtrees;
}

class Scanner {
public:
    Scanner(Library& library, const ScanOptions& options)
        : library_(library), database_(library.database()), options_(options) {}

    ScanSummary run() {
        system::FileLock lock = database_.makeLock(Database::scanLockSlot);
        while (!lock.tryLock()) {
            if (!goOn(ScanPhase::Waiting, 0, 0)) {
                return summary();
            }
            std::this_thread::sleep_for(nap);
        }
        const std::size_t asideBefore = countAside(database_);
        dropLongRemoved(database_);
        followDrives(library_);
        const std::vector<Folder> folders = listFolders(library_);
        FolderPresence folderPresence(folders);
        plan_.subtrees = subtreesFor(folders, options_.folders);
        list(folders, folderPresence);
        const std::vector<Move> moves =
            findMoves(database_, plan_, folderPresence, [this](std::size_t done) {
                return goOn(ScanPhase::Matching, done, plan_.pending.size());
            });
        if (!cancelled()) {
            applyMoves(database_, moves, folderPresence, plan_);
            recordPresence(database_, folderPresence, plan_);
            analyse(folderPresence);
        }
        if (!cancelled()) {
            groupDuplicates(database_, [this] { return goOn(ScanPhase::Grouping, 0, 0); });
        }
        placeFacts();
        setAside_ = std::max(countAside(database_), asideBefore) - asideBefore;
        return summary();
    }

private:
    /// After the grouping, since a better copy of a missing file is found among its duplicates.
    void placeFacts() {
        std::ranges::copy(placeStraysIfDue(database_, newcomers_).resplit,
                          std::back_inserter(resplit_));
        std::ranges::sort(resplit_);
        resplit_.erase(std::ranges::unique(resplit_).begin(), resplit_.end());
        analyseAgain(database_, resplit_, [this] { return !cancelled(); });
    }

    void list(const std::vector<Folder>& folders, FolderPresence& folderPresence) {
        FolderWalker walker(
            folders, [this](std::size_t found) { return goOn(ScanPhase::Listing, found, 0); });
        for (const Subtree& subtree : plan_.subtrees) {
            const Listing listing = walker.list(subtree);
            if (cancelled()) {
                return;
            }
            for (const FileProblem& folder : listing.unread) {
                ++unreadFolders_;
                options_.onProblem(
                    {folderPresence.pathOf(subtree.folder.id, textOf(folder.path)), folder.reason});
            }
            for (const std::string& archive : listing.archives) {
                archives_.push_back(folderPresence.pathOf(subtree.folder.id, archive));
            }
            if (listing.unread.empty() && folderPresence.isOffline(subtree.folder.id) &&
                holdsSounds(library_, subtree)) {
                options_.onProblem(
                    {subtree.folder.path, "offline; its sounds stay in the library"});
            }
            compareListing(database_, subtree, listing, options_, folderPresence, plan_);
        }
    }

    void analyse(FolderPresence& folderPresence) {
        // New and changed files come first, since outdated ones are searchable meanwhile.
        std::ranges::stable_partition(plan_.pending, &PendingFile::differs);
        const std::vector<PendingFile>& files = plan_.pending;
        for (const PendingFile& file : files) {
            timeLeft_.expect(file.place.stamp.sizeBytes);
        }
        ResultWriter writer(database_, plan_, folderPresence, options_);
        std::size_t done = 0;
        Clock::time_point lastTick = Clock::now();

        PoolOptions pool{options_.jobs, false, options_.patience};
        pool.isQuick = [&](std::size_t file) {
            return files[file].place.stamp.sizeBytes <= largestQuickBytes;
        };
        pool.pace = [&] {
            const Clock::time_point before = std::exchange(lastTick, Clock::now());
            timeLeft_.spend(
                options_.isPaused() ? 0 : std::chrono::duration<double>(lastTick - before).count());
            writer.flushIfDue();
            report(ScanPhase::Analysing, done, files.size());
            if (cancelled()) {
                return Pace::Stop;
            }
            return options_.isPaused() ? Pace::Pause : Pace::Run;
        };
        const auto jobAt = [&](std::size_t file) {
            const PendingFile& pending = files[file];
            const fs::path path = folderPresence.pathOf(pending.place.folder, pending.place.path);
            return pending.known ? scanJobFor(path, *pending.known, pending.differs,
                                              readSplitting(database_, pending.known->sound))
                                 : AnalysisJob{.path = path, .hashBytes = true};
        };
        const auto onResult = [&](std::size_t file, JobResult result) {
            timeLeft_.finish(files[file].place.stamp.sizeBytes);
            writer.add(file, std::move(result));
            ++done;
        };
        analyseInWorkers(files.size(), jobAt, onResult, pool);
        writer.flush();
        newcomers_ = writer.newcomers();
        resplit_ = writer.resplit();
        lastReport_ = {};
        report(ScanPhase::Analysing, done, files.size());
    }

    /// Reports progress and blocks while paused. False if cancelled.
    bool goOn(ScanPhase phase, std::size_t done, std::size_t total) {
        report(phase, done, total);
        while (options_.isPaused() && !cancelled()) {
            std::this_thread::sleep_for(nap);
        }
        return !cancelled();
    }

    void report(ScanPhase phase, std::size_t done, std::size_t total) {
        if (options_.onProgress && Clock::now() - lastReport_ >= reportInterval) {
            lastReport_ = Clock::now();
            options_.onProgress({phase, done, total, timeLeft_.seconds(), plan_.counts});
        }
    }

    /// Latches, so that a listing that was cut short is never acted on.
    bool cancelled() {
        cancelled_ = cancelled_ || options_.isCancelled();
        return cancelled_;
    }

    ScanSummary summary() const {
        return {plan_.counts, unreadFolders_, cancelled_, setAside_, archives_};
    }

    Library& library_;
    Database& database_;
    const ScanOptions& options_;
    ScanPlan plan_;
    TimeLeft timeLeft_;
    std::size_t unreadFolders_ = 0;
    std::size_t setAside_ = 0;
    std::vector<fs::path> archives_;
    std::vector<SoundId> newcomers_;
    std::vector<SoundId> resplit_;
    bool cancelled_ = false;
    Clock::time_point lastReport_;
};

} // namespace

Result<ScanSummary> scan(Library& library, const ScanOptions& options) {
    if (const std::optional<Failure> failure = addFolders(library, options.folders)) {
        return *failure;
    }
    ScanSummary summary = Scanner(library, options).run();
    if (options.embeds && !summary.cancelled) {
        summary.cancelled =
            !embedFolders(library, subtreesFor(listFolders(library), options.folders), options);
    }
    return summary;
}

} // namespace sonomorph::db
