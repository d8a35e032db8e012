#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

namespace sonomorph::db {

struct WatchTimes {
    /// Debounce time: a folder is reported once it has been quiet this long, so copies can finish.
    std::chrono::milliseconds settle{1000};
    /// How often to look whether a drive has come or gone.
    std::chrono::milliseconds presence{2000};
    /// How often every folder is reported regardless, since network shares send no change events.
    std::chrono::milliseconds rescan{std::chrono::minutes(10)};
};

/// Reports library folders that may need another scan. Reports are only hints; the scan finds what
/// changed. It runs on its own thread. Make a new one when the folders change.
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
