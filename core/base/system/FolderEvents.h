#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sonomorph::system {

/// The system's notices of changes in single folders.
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

    /// The same number for the same folder. None if it is not there, or past the system's limit.
    std::optional<int> watch(const std::filesystem::path& folder);

    /// Whether a watch has been refused for that limit.
    bool hasRunOut() const { return hasRunOut_; }

    std::vector<Event> wait(std::chrono::milliseconds timeout);

private:
    struct Watches;

    std::unique_ptr<Watches> watches_;
    bool hasRunOut_ = false;
};

} // namespace sonomorph::system
