#pragma once

#include "core/base/system/FileHandle.h"

#include <chrono>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace sonomorph::system {

/// Carries whole messages, both ways, between a process and its child.
class Channel {
public:
    Channel() = default;
    explicit Channel(FileHandle pipe) : pipe_(std::move(pipe)) {}

    /// False if the other side has gone.
    bool send(std::string_view message);

    /// Buffers the bytes that have arrived, blocking if none have. False if the peer has gone.
    bool receive();

    /// Removes and returns the oldest complete message in the buffer.
    std::optional<std::string> nextMessage();

    /// Waits until some of the channels can `receive` without blocking, and says which.
    static std::vector<bool> waitForAny(std::span<const Channel* const> channels,
                                        std::chrono::milliseconds timeout);

private:
    bool write(std::string_view bytes);

    FileHandle pipe_;
    std::string received_;
};

/// A program that runs no longer than this object, with a channel to it and no output. It has its
/// own process group, so that Ctrl+C reaches only the parent.
class ChildProcess {
public:
    ChildProcess(const std::filesystem::path& program, const std::string& argument);
    ~ChildProcess() { end(); }
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    Channel& channel() { return channel_; }

    /// Kills the child if it is still running, and describes how it ended.
    std::string end();

private:
#ifdef _WIN32
    FileHandle process_;
    FileHandle job_;
#else
    int id_ = 0;
#endif
    Channel channel_;
};

/// In a child process: the channel to the parent, or none if no ChildProcess started it. From then
/// on the child dies with the parent's thread (on Windows, process) and leaves no core file.
std::optional<Channel> attachToParent();

std::filesystem::path runningProgram();

/// The sonomorph-cli nearest to the running program, or else its bare name, for the search path.
std::filesystem::path commandLineProgram();

/// The number of cores that this process may use.
unsigned usableCores();

} // namespace sonomorph::system
