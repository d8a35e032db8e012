#pragma once

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

namespace sonomorph::testing {

/// The processes that any thread of this one has started.
inline std::vector<pid_t> childProcesses() {
    std::vector<pid_t> children;
    for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task")) {
        std::ifstream list(thread.path() / "children");
        children.insert(children.end(), std::istream_iterator<pid_t>(list), {});
    }
    return children;
}

/// Sends a signal to the children that have that file open, as if it had brought them down.
/// Returns how many had.
inline int strikeReadersOf(const std::filesystem::path& file, int signal) {
    int struck = 0;
    for (const pid_t child : childProcesses()) {
        std::error_code error;
        for (const auto& open :
             std::filesystem::directory_iterator("/proc/" + std::to_string(child) + "/fd", error)) {
            if (std::filesystem::read_symlink(open.path(), error) ==
                std::filesystem::canonical(file)) {
                struck += ::kill(child, signal) == 0 ? 1 : 0;
                break;
            }
        }
    }
    return struck;
}

} // namespace sonomorph::testing
