#pragma once

#include "db/store/file/Library.h"
#include "db/store/sounds/Status.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

namespace sonomorph::db {

/// Steers a running scan from another thread or from a signal handler.
struct ScanControl {
    std::atomic<bool> paused = false;
    std::atomic<bool> cancelled = false; ///< what has been analysed is kept
};

/// Each sound file in the scanned folders is counted once.
struct ScanCounts {
    std::size_t added = 0;
    std::size_t updated = 0;
    std::size_t unchanged = 0;
    std::size_t moved = 0;
    std::size_t missing = 0; ///< also those that an earlier scan missed
    std::size_t failed = 0;  ///< also those that failed before and have not changed
    std::size_t offline = 0;
    std::size_t waiting = 0; ///< still being written, and left to a later scan

    bool operator==(const ScanCounts&) const = default;
};

enum class ScanPhase : std::uint8_t {
    Waiting,   ///< for another scan of this library to end
    Listing,   ///< `done` files found so far
    Matching,  ///< telling moved files from new ones
    Analysing, ///< `done` of `total` files
    Grouping,  ///< finding the copies of what was analysed
    Embedding, ///< `done` of `total` files
};

struct ScanProgress {
    ScanPhase phase = ScanPhase::Listing;
    std::size_t done = 0;
    std::size_t total = 0;
    std::optional<double> secondsLeft; ///< none until it can be estimated
    ScanCounts counts;
};

/// One of `count` fixed shares of the files, numbered from 1.
struct Shard {
    unsigned number = 1;
    unsigned count = 1;
};

struct ScanOptions {
    /// Added to the library unless they are in it. With none, all its folders are scanned.
    std::vector<std::filesystem::path> folders;
    unsigned jobs = 0; ///< 0 for one on each core
    bool retryFailed = false;
    bool embeds = true; ///< after all else, if the listening model is installed
    Shard shard;
    /// The timeout: a file fails if its decoder sends no heartbeat for this long.
    std::chrono::milliseconds patience{30'000};

    const ScanControl* control = nullptr;
    /// Called on the scanning thread, up to ten times a second.
    std::function<void(const ScanProgress&)> onProgress;
    /// Called for each file that fails or is damaged, and each folder that is offline or cannot
    /// be listed. Files that failed before are in `listFailedFiles`.
    std::function<void(const FileProblem&)> onProblem = [](const FileProblem& /*problem*/) {};

    bool isPaused() const { return control != nullptr && control->paused; }
    bool isCancelled() const { return control != nullptr && control->cancelled; }
};

struct ScanSummary {
    ScanCounts counts;
    std::size_t unreadFolders = 0; ///< inside folders that are not offline
    bool cancelled = false;
    std::size_t setAside = 0;                    ///< the net rise in the number of set-aside facts
    std::vector<std::filesystem::path> archives; ///< that were found, but not opened
};

/// Brings folders up to date, and returns when that is done: give it a thread and a Library of its
/// own. Sounds become searchable as it goes. Fails, before it begins, on what is not a folder.
Result<ScanSummary> scan(Library& library, const ScanOptions& options);

} // namespace sonomorph::db
