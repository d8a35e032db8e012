#include "db/scan/Watcher.h"

#include "core/base/system/FolderEvents.h"
#include "core/media/decoding/SoundFileName.h"
#include "db/scan/FolderPresence.h"
#include "db/scan/FolderWalker.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds listeningStep{50};
/// A folder that keeps changing is reported anyway after this many times `WatchTimes::settle`.
constexpr int longestUnrest = 15;

struct Root {
    fs::path path;
    std::tuple<std::uint64_t, std::int64_t, bool> identity;
    std::optional<Clock::time_point> firstChange;
    Clock::time_point lastChange;
    bool hasNewFolders = true;
};

/// Changes when a drive is mounted on the folder or taken from it.
std::tuple<std::uint64_t, std::int64_t, bool> identityOf(const fs::path& folder) {
    const system::FileStamp stamp = system::stampOf(folder).value_or(system::FileStamp{});
    return {stamp.device, stamp.inode, holdsAnything(folder)};
}

class Watch {
public:
    Watch(const std::vector<fs::path>& folders, WatchTimes times, std::stop_token stop)
        : times_(times), stop_(std::move(stop)) {
        for (const fs::path& folder : folders) {
            roots_.push_back({folder, identityOf(folder)});
            watchNewFolders(roots_.size() - 1);
        }
    }

    /// Waits a moment, and returns the folders that are then due.
    std::vector<fs::path> step() {
        for (const system::FolderEvents::Event& event : events_.wait(listeningStep)) {
            note(event);
        }
        lookAround();
        std::vector<fs::path> due;
        const Clock::time_point now = Clock::now();
        for (std::size_t index = 0; index < roots_.size(); ++index) {
            Root& root = roots_[index];
            if (root.firstChange && (now - root.lastChange >= times_.settle ||
                                     now - *root.firstChange >= longestUnrest * times_.settle)) {
                root.firstChange.reset();
                watchNewFolders(index);
                due.push_back(root.path);
            }
        }
        return due;
    }

    bool hasRunOut() const { return events_.hasRunOut(); }

private:
    static void noteChange(Root& root, bool ofFolders) {
        root.lastChange = Clock::now();
        root.firstChange = root.firstChange.value_or(root.lastChange);
        root.hasNewFolders |= ofFolders;
    }

    void note(const system::FolderEvents::Event& event) {
        const bool ofFolders = event.isFolder || event.name.empty();
        if (event.watch == system::FolderEvents::lostEvents) {
            for (Root& root : roots_) {
                noteChange(root, true);
            }
        } else if (rootsByWatch_.contains(event.watch) &&
                   !decoding::isSystemFolderName(event.name) &&
                   (ofFolders || decoding::isSoundFileName(event.name))) {
            noteChange(roots_[rootsByWatch_[event.watch]], ofFolders);
        }
    }

    void lookAround() {
        const Clock::time_point now = Clock::now();
        if (now - lastLook_ < times_.presence) {
            return;
        }
        lastLook_ = now;
        const bool rescan = now - lastRescan_ >= times_.rescan;
        lastRescan_ = rescan ? now : lastRescan_;
        for (Root& root : roots_) {
            const auto before = std::exchange(root.identity, identityOf(root.path));
            if (rescan || root.identity != before) {
                noteChange(root, true);
            }
        }
    }

    void watchNewFolders(std::size_t root) {
        if (std::exchange(roots_[root].hasNewFolders, false)) {
            std::set<int> visited;
            watchBelow(roots_[root].path, root, 0, visited);
        }
    }

    void watchBelow(const fs::path& folder, std::size_t root, int depth, std::set<int>& visited) {
        const std::optional<int> watch = events_.watch(folder);
        if (!watch || !visited.insert(*watch).second || depth >= maxFolderDepth ||
            stop_.stop_requested()) {
            return;
        }
        // A folder belongs to the root that contains it, rather than to one that links to it.
        if (!rootsByWatch_.contains(*watch) || isInside(root, folder)) {
            rootsByWatch_[*watch] = root;
        }
        const Result<std::vector<system::FolderEntry>> entries =
            system::readFolder(folder, [](std::string_view) { return false; });
        for (const system::FolderEntry& entry :
             entries ? *entries : std::vector<system::FolderEntry>()) {
            const system::EntryKind kind = entry.stamp.kind;
            const bool leadsOn =
                kind == system::EntryKind::Folder ||
                (kind == system::EntryKind::Link && !nesting(folder / entry.name, folder));
            if (leadsOn && !decoding::isSystemFolderName(entry.name)) {
                watchBelow(folder / entry.name, root, depth + 1, visited);
            }
        }
    }

    bool isInside(std::size_t root, const fs::path& folder) const {
        return pathWithin(textOf(realPath(roots_[root].path)), textOf(realPath(folder)))
            .has_value();
    }

    WatchTimes times_;
    std::stop_token stop_;
    system::FolderEvents events_;
    std::vector<Root> roots_;
    std::map<int, std::size_t> rootsByWatch_;
    Clock::time_point lastLook_ = Clock::now();
    Clock::time_point lastRescan_ = Clock::now();
};

} // namespace

Watcher::Watcher(std::vector<fs::path> folders, Callback onChange, WatchTimes times,
                 std::function<void()> onLimit)
    : thread_([folders = std::move(folders), onChange = std::move(onChange),
               onLimit = std::move(onLimit), times](const std::stop_token& stop) mutable {
          Watch watch(folders, times, stop);
          while (!stop.stop_requested()) {
              if (onLimit && watch.hasRunOut()) {
                  std::exchange(onLimit, nullptr)();
              }
              if (const std::vector<fs::path> due = watch.step(); !due.empty()) {
                  onChange(due);
              }
          }
      }) {}

} // namespace sonomorph::db
