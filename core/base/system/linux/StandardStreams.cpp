#include "core/base/system/StandardStreams.h"

#include <algorithm>
#include <cerrno>
#include <climits>
#include <csignal>
#include <poll.h>
#include <system_error>
#include <unistd.h>

namespace sonomorph::system {
namespace {

/// Polls a stream, and returns the events that occurred, errors included.
int awaitStream(int stream, short events, std::chrono::milliseconds patience) {
    pollfd watched{stream, events, 0};
    return ::poll(&watched, 1, static_cast<int>(patience.count())) > 0 ? watched.revents : 0;
}

std::size_t bytesMoved(ssize_t result, const char* failure) {
    if (result < 0 && errno != EINTR && errno != EAGAIN) {
        throw std::system_error(errno, std::generic_category(), failure);
    }
    return static_cast<std::size_t>(std::max<ssize_t>(result, 0));
}

} // namespace

bool inputIsTerminal() {
    return ::isatty(STDIN_FILENO) != 0;
}

std::optional<std::size_t> readInput(std::span<char> bytes, std::chrono::milliseconds patience) {
    if (awaitStream(STDIN_FILENO, POLLIN, patience) == 0) {
        return 0;
    }
    const ssize_t result = ::read(STDIN_FILENO, bytes.data(), bytes.size());
    return result == 0 ? std::nullopt : std::optional(bytesMoved(result, "cannot read the input"));
}

std::optional<std::size_t> writeOutput(std::string_view text, std::chrono::milliseconds patience) {
    const int events = awaitStream(STDOUT_FILENO, POLLOUT, patience);
    if ((events & (POLLERR | POLLHUP)) != 0) {
        return std::nullopt;
    }
    if (events == 0 || text.empty()) {
        return 0;
    }
    // A pipe that polls as writable guarantees room for only PIPE_BUF bytes.
    const ssize_t result =
        ::write(STDOUT_FILENO, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (result < 0 && (errno == EPIPE || errno == ECONNRESET)) {
        return std::nullopt;
    }
    return bytesMoved(result, "cannot write the output");
}

bool errorsHaveRoom() {
    return awaitStream(STDERR_FILENO, POLLOUT, {}) == POLLOUT;
}

void surviveClosedPipes() {
    std::signal(SIGPIPE, SIG_IGN);
}

} // namespace sonomorph::system
