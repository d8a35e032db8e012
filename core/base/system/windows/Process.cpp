#include "core/base/system/Process.h"

#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <random>
#include <thread>

namespace sonomorph::system {
namespace {

constexpr DWORD pipeBytes = 1 << 20;
constexpr DWORD killedCode = 0xDEAD;

FileHandle newEvent() {
    return win32::owning(::CreateEventW(nullptr, TRUE, FALSE, nullptr));
}

/// Runs a read or a write to completion, on an overlapped or a synchronous handle. None on failure.
template <class Start>
std::optional<DWORD> transfer(const FileHandle& pipe, const Start& start) {
    const FileHandle done = newEvent();
    OVERLAPPED operation{.hEvent = done.get()};
    DWORD count = 0;
    if (start(&count, &operation) != 0 ||
        (::GetLastError() == ERROR_IO_PENDING &&
         ::GetOverlappedResult(pipe.get(), &operation, &count, TRUE) != 0)) {
        return count;
    }
    return std::nullopt;
}

bool canReceive(const FileHandle& pipe) {
    DWORD waiting = 0;
    return ::PeekNamedPipe(pipe.get(), nullptr, 0, nullptr, &waiting, nullptr) == 0 || waiting > 0;
}

/// Only a named pipe is duplex and can be waited on. The second handle is the child's end.
std::pair<FileHandle, FileHandle> makePipe() {
    const std::wstring name = LR"(\\.\pipe\sonomorph-)" + std::to_wstring(::GetCurrentProcessId()) +
                              L'-' + std::to_wstring(std::random_device()());
    FileHandle own = win32::owning(::CreateNamedPipeW(
        name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
        PIPE_REJECT_REMOTE_CLIENTS, 1, pipeBytes, pipeBytes, 0, nullptr));
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    FileHandle childs =
        own ? win32::owning(::CreateFileW(name.c_str(), GENERIC_READ | GENERIC_WRITE, 0, &inherited,
                                          OPEN_EXISTING, 0, nullptr))
            : FileHandle();
    return {std::move(own), std::move(childs)};
}

/// Starts a process suspended. `input` is the only handle that it inherits.
std::optional<PROCESS_INFORMATION> startWith(std::wstring line, HANDLE input) {
    SIZE_T bytes = 0;
    ::InitializeProcThreadAttributeList(nullptr, 1, 0, &bytes);
    std::vector<std::uint64_t> storage(bytes / 8 + 1);
    STARTUPINFOEXW startup{
        {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = input},
        reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(storage.data())};
    ::InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &bytes);
    ::UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                &input, sizeof input, nullptr, nullptr);
    PROCESS_INFORMATION started{};
    const BOOL isStarted =
        ::CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE,
                         CREATE_SUSPENDED | DETACHED_PROCESS | EXTENDED_STARTUPINFO_PRESENT,
                         nullptr, nullptr, &startup.StartupInfo, &started);
    const DWORD error = ::GetLastError();
    ::DeleteProcThreadAttributeList(startup.lpAttributeList);
    ::SetLastError(error);
    return isStarted != 0 ? std::optional(started) : std::nullopt;
}

LONG WINAPI endAtOnce(EXCEPTION_POINTERS* fault) {
    ::TerminateProcess(::GetCurrentProcess(), fault->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

} // namespace

bool Channel::write(std::string_view bytes) {
    const auto size = static_cast<DWORD>(bytes.size());
    return transfer(pipe_, [&](DWORD* count, OVERLAPPED* operation) {
               return ::WriteFile(pipe_.get(), bytes.data(), size, count, operation);
           }) == size;
}

bool Channel::receive() {
    std::array<char, 65536> block;
    const std::optional<DWORD> count = transfer(pipe_, [&](DWORD* read, OVERLAPPED* operation) {
        return ::ReadFile(pipe_.get(), block.data(), block.size(), read, operation);
    });
    received_.append(block.data(), count.value_or(0));
    return count.has_value();
}

/// A zero-byte read completes when data arrives. All the reads share one event, since Windows can
/// wait on at most 64 handles.
std::vector<bool> Channel::waitForAny(std::span<const Channel* const> channels,
                                      std::chrono::milliseconds timeout) {
    const auto isReady = [](const Channel* channel) { return canReceive(channel->pipe_); };
    if (timeout.count() > 0 && std::ranges::none_of(channels, isReady)) {
        const FileHandle woken = newEvent();
        std::vector<OVERLAPPED> reads(channels.size(), {.hEvent = woken.get()});
        std::vector<std::size_t> pending;
        char nothing = 0;
        for (std::size_t at = 0; at < channels.size(); ++at) {
            if (::ReadFile(channels[at]->pipe_.get(), &nothing, 0, nullptr, &reads[at]) == 0 &&
                ::GetLastError() == ERROR_IO_PENDING) {
                pending.push_back(at);
            }
        }
        // Starting a read resets the event, perhaps after an earlier read had set it.
        if (std::ranges::none_of(channels, isReady)) {
            ::WaitForSingleObject(woken.get(), static_cast<DWORD>(timeout.count()));
        }
        for (const std::size_t at : pending) {
            ::CancelIoEx(channels[at]->pipe_.get(), &reads[at]);
            for (DWORD count = 0;
                 ::GetOverlappedResult(channels[at]->pipe_.get(), &reads[at], &count, FALSE) == 0 &&
                 ::GetLastError() == ERROR_IO_INCOMPLETE;) {
                ::SleepEx(0, TRUE);
            }
        }
    }
    std::vector<bool> ready(channels.size());
    std::transform(channels.begin(), channels.end(), ready.begin(), isReady);
    return ready;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, const std::string& argument) {
    auto [own, childs] = makePipe();
    const std::optional<PROCESS_INFORMATION> started =
        childs ? startWith(win32::quoted(win32::utf8(
                               std::filesystem::path(program).make_preferred().native())) +
                               L' ' + win32::quoted(argument),
                           childs.get())
               : std::nullopt;
    if (!started) {
        const std::string cause = win32::message();
        throw std::runtime_error("cannot start " + textOf(program) + ": " + cause);
    }
    channel_ = Channel(std::move(own));
    process_ = FileHandle(started->hProcess);
    // The job kills the child when its handle closes, however this process ends.
    job_ = win32::owning(::CreateJobObjectW(nullptr, nullptr));
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{{.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE}};
    ::SetInformationJobObject(job_.get(), JobObjectExtendedLimitInformation, &limits,
                              sizeof limits);
    ::AssignProcessToJobObject(job_.get(), process_.get());
    ::ResumeThread(FileHandle(started->hThread).get());
}

std::string ChildProcess::end() {
    constexpr DWORD longestEndMs = 2000; // a child stuck on a dead drive must not block us
    const FileHandle process = std::move(process_);
    if (!process) {
        return {};
    }
    ::TerminateProcess(process.get(), killedCode);
    ::WaitForSingleObject(process.get(), longestEndMs);
    DWORD code = 0;
    ::GetExitCodeProcess(process.get(), &code);
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), code > 0xFFFF ? "exception 0x%08lX" : "exit code %lu",
                  code);
    return code == killedCode ? "killed" : text.data();
}

std::optional<Channel> attachToParent() {
    HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
    DWORD inBytes = 0;
    DWORD outBytes = 0;
    if (::GetNamedPipeInfo(input, nullptr, &outBytes, &inBytes, nullptr) == 0 ||
        inBytes < pipeBytes || outBytes < pipeBytes) {
        return std::nullopt;
    }
    ::SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    ::SetUnhandledExceptionFilter(endAtOnce);
    return Channel(FileHandle(input));
}

std::filesystem::path runningProgram() {
    constexpr DWORD longestPath = 32768;
    std::wstring path(longestPath, L'\0');
    path.resize(::GetModuleFileNameW(nullptr, path.data(), longestPath));
    return path;
}

unsigned usableCores() {
    return std::max(1U, std::thread::hardware_concurrency());
}

} // namespace sonomorph::system
