#include "core/base/system/Launch.h"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <fstream>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <system_error>
#include <thread>
#include <unistd.h>
#include <vector>

namespace sonomorph::system {

std::optional<Failure> launch(const std::filesystem::path& program,
                              std::span<const std::string> arguments) {
    std::vector<std::string> words{program.string()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t index = 0; index < words.size(); ++index) {
        pointers[index] = words[index].data();
    }

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
    posix_spawn_file_actions_adddup2(&actions, STDIN_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, STDIN_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    // Otherwise the program would inherit the signals that we block or ignore.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    pid_t id = 0;
    const int error =
        ::posix_spawnp(&id, program.c_str(), &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        return Failure{"cannot start '" + program.string() + "': " +
                       (error == ENOENT ? "there is no such program"
                                        : std::generic_category().message(error))};
    }
    // Reaps the child when it ends, so that no zombie remains. If we end first, the system does.
    std::thread([id] {
        while (::waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
        }
    }).detach();
    return std::nullopt;
}

bool isRunning(std::string_view name) {
    std::error_code error;
    for (std::filesystem::directory_iterator process("/proc", error), end; !error && process != end;
         process.increment(error)) {
        struct stat status{};
        std::string found;
        if (::stat(process->path().c_str(), &status) == 0 && status.st_uid == ::getuid() &&
            std::getline(std::ifstream(process->path() / "comm"), found) && found == name) {
            return true;
        }
    }
    return false;
}

} // namespace sonomorph::system
