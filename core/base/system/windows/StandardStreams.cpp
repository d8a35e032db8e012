#include "core/base/system/StandardStreams.h"

#include "core/base/system/windows/Win32.h"

#include <algorithm>

namespace sonomorph::system {
namespace {

/// A pipe that another program made cannot be waited on, so it is polled.
template <class Attempt>
void repeatFor(std::chrono::milliseconds patience, const Attempt& succeeds) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (!succeeds() && std::chrono::steady_clock::now() < deadline) {
        ::Sleep(1);
    }
}

bool meansClosed(DWORD error) {
    return error == ERROR_BROKEN_PIPE || error == ERROR_NO_DATA ||
           error == ERROR_PIPE_NOT_CONNECTED;
}

void setWaiting(HANDLE pipe, bool waits) {
    DWORD mode = waits ? PIPE_WAIT : PIPE_NOWAIT;
    ::SetNamedPipeHandleState(pipe, &mode, nullptr, nullptr);
}

} // namespace

bool inputIsTerminal() {
    DWORD mode = 0;
    return ::GetConsoleMode(::GetStdHandle(STD_INPUT_HANDLE), &mode) != 0;
}

std::optional<std::size_t> readInput(std::span<char> bytes, std::chrono::milliseconds patience) {
    HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
    bool isReady = false;
    repeatFor(patience, [&] {
        DWORD waiting = 0;
        isReady =
            ::PeekNamedPipe(input, nullptr, 0, nullptr, &waiting, nullptr) == 0 || waiting > 0;
        return isReady;
    });
    if (!isReady) {
        return 0;
    }
    DWORD count = 0;
    if (::ReadFile(input, bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr) == 0 &&
        !meansClosed(::GetLastError())) {
        throw std::runtime_error("cannot read the input: " + win32::message());
    }
    return count == 0 ? std::nullopt : std::optional<std::size_t>(count);
}

std::optional<std::size_t> writeOutput(std::string_view text, std::chrono::milliseconds patience) {
    constexpr std::size_t smallestPipeBytes = 4096;
    HANDLE output = ::GetStdHandle(STD_OUTPUT_HANDLE);
    const auto size = static_cast<DWORD>(std::min(text.size(), smallestPipeBytes));
    DWORD count = 0;
    DWORD error = ERROR_SUCCESS;
    setWaiting(output, false);
    repeatFor(patience, [&] {
        error = ::WriteFile(output, text.data(), size, &count, nullptr) != 0 ? 0 : ::GetLastError();
        return error != ERROR_SUCCESS || count > 0 || size == 0;
    });
    setWaiting(output, true);
    if (error != ERROR_SUCCESS && !meansClosed(error)) {
        throw std::runtime_error("cannot write the output: " + win32::message(error));
    }
    return error == ERROR_SUCCESS ? std::optional<std::size_t>(count) : std::nullopt;
}

/// Windows does not tell how full a pipe is.
bool errorsHaveRoom() {
    return true;
}

/// On Windows a write to a closed pipe fails anyway.
void surviveClosedPipes() {}

} // namespace sonomorph::system
