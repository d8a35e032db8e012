#pragma once

#include "core/base/system/FileLock.h"
#include "core/media/spotting/Spot.h"

#include <chrono>
#include <functional>

namespace sonomorph::spotting {

/// The folder that holds the requests to all editors.
std::filesystem::path exchangeFolder();

/// One request to an editor: a Lua script in a folder private to the user, a ticket file that the
/// editor deletes to accept it, and a reply. Once this object has gone, the script does nothing.
class Request {
public:
    /// Where the script for an editor appears.
    static std::filesystem::path scriptPath(Editor editor);

    /// Waits for its turn among this user's requests to the editor, or for `stop`.
    Request(Editor editor, std::stop_token stop);
    ~Request();
    Request(const Request&) = delete;
    Request& operator=(const Request&) = delete;

    /// False if `stop` was requested during the wait; no other method may then be called.
    bool hasTurn() const { return !folder_.empty(); }

    /// An empty folder that lasts as long as the request.
    const std::filesystem::path& folder() const { return folder_; }

    /// Writes the script, which the editor must accept within `patience`. `code` defines the Lua
    /// function `place(files)`.
    void post(std::string_view code, std::span<const std::filesystem::path> files,
              std::chrono::seconds patience);

    /// Waits for the editor to accept. On a timeout or a stop, withdraws the request; then false.
    bool awaitAcceptance();

    /// Waits for the editor to finish, as long as `isAlive` holds. `files` are for error messages.
    std::optional<Failure> awaitReply(std::span<const std::filesystem::path> files,
                                      const std::function<bool()>& isAlive);

private:
    Editor editor_;
    std::stop_token stop_;
    system::FileLock lock_;
    std::filesystem::path folder_;
    std::chrono::steady_clock::time_point deadline_;
};

inline Failure cancelled() {
    return {"cancelled; nothing was spotted"};
}

} // namespace sonomorph::spotting
