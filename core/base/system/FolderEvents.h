#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sonomorph::system {

/// Change notifications from the system for individual folders (not recursive).
class FolderEvents {
public:
    struct Event {
        int watch = 0;    ///< `lostEvents` if the system has dropped some
        std::string name; ///< empty if it concerns the watched folder itself
        bool isFolder = false;
    };
    static constexpr int lostEvents = -1;

    FolderEvents();
    ~FolderEvents();
    FolderEvents(const FolderEvents&) = delete;
    FolderEvents& operator=(const FolderEvents&) = delete;

    /// Returns the folder's watch number, which is the same on every call. None if the folder is
    /// missing or the system's limit on watches is reached.
    std::optional<int> watch(const std::filesystem::path& folder);

    /// Whether a watch has been refused because of the system's limit.
    bool hasRunOut() const { return hasRunOut_; }

    std::vector<Event> wait(std::chrono::milliseconds timeout);

private:
    struct Watches;

    std::unique_ptr<Watches> watches_;
    bool hasRunOut_ = false;
};

} // namespace sonomorph::system
