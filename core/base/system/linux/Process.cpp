#include "core/base/system/Process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <system_error>
#include <thread>
#include <unistd.h>

namespace sonomorph::system {

bool Channel::write(std::string_view bytes) {
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t count = ::send(pipe_.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
        if (count >= 0) {
            rest.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool Channel::receive() {
    std::array<char, 65536> block;
    const ssize_t count = ::read(pipe_.get(), block.data(), block.size());
    if (count > 0) {
        received_.append(block.data(), static_cast<std::size_t>(count));
    }
    return count > 0 || (count < 0 && errno == EINTR);
}

std::vector<bool> Channel::waitForAny(std::span<const Channel* const> channels,
                                      std::chrono::milliseconds timeout) {
    std::vector<pollfd> watched;
    for (const Channel* channel : channels) {
        watched.push_back({channel->pipe_.get(), POLLIN, 0});
    }
    ::poll(watched.data(), watched.size(), static_cast<int>(timeout.count()));
    std::vector<bool> ready(watched.size());
    for (std::size_t index = 0; index < watched.size(); ++index) {
        ready[index] = watched[index].revents != 0;
    }
    return ready;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, const std::string& argument) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot start " + program.string());
    }
    channel_ = Channel(FileHandle(ends[0]));
    const FileHandle childEnd(ends[1]);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, childEnd.get(), STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    std::array<std::string, 2> words{program.string(), argument};
    const std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
    const int error =
        ::posix_spawnp(&id_, program.c_str(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start " + program.string());
    }
}

std::string ChildProcess::end() {
    if (id_ == 0) {
        return {};
    }
    const pid_t id = std::exchange(id_, 0);
    ::kill(id, SIGKILL);
    // A process stuck on a dead drive outlives even SIGKILL, and must not hold up its parent.
    int status = 0;
    for (int attempt = 0; attempt < 2000 && ::waitpid(id, &status, WNOHANG) == 0; ++attempt) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status))
                               : "exit code " + std::to_string(WEXITSTATUS(status));
}

std::optional<Channel> attachToParent() {
    struct stat status{};
    if (::fstat(STDIN_FILENO, &status) != 0 || !S_ISSOCK(status.st_mode)) {
        return std::nullopt;
    }
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    const rlimit noCore{0, 0};
    ::setrlimit(RLIMIT_CORE, &noCore);
    return Channel(FileHandle(STDIN_FILENO));
}

std::filesystem::path runningProgram() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

unsigned usableCores() {
    cpu_set_t cores;
    if (::sched_getaffinity(0, sizeof cores, &cores) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&cores));
    }
    return std::max(1U, std::thread::hardware_concurrency());
}

} // namespace sonomorph::system
