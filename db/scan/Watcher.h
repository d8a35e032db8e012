#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

namespace sonomorph::db {

struct WatchTimes {
    /// How long a folder must be quiet before it is reported, so that a copy can finish.
    std::chrono::milliseconds settle{1000};
    /// How often to look whether a drive has come or gone.
    std::chrono::milliseconds presence{2000};
    /// How often every folder is reported anyway: a network share tells of no changes.
    std::chrono::milliseconds rescan{std::chrono::minutes(10)};
};

/// Says when library folders are worth scanning again. It only hints; the scan finds the truth.
/// All its work is done on a thread of its own. Make a new one when the folders change.
class Watcher {
public:
    /// Gets some of the watched folders, on the watcher's thread.
    using Callback = std::function<void(const std::vector<std::filesystem::path>&)>;

    /// `onLimit` is called once, on the same thread, if the system allows no more watches. The
    /// folders beyond the limit are then only reported with all the others, every `rescan`.
    Watcher(std::vector<std::filesystem::path> folders, Callback onChange, WatchTimes times = {},
            std::function<void()> onLimit = {});

private:
    std::jthread thread_;
};

} // namespace sonomorph::db
