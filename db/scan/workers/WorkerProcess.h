#pragma once

#include "core/base/Result.h"
#include "core/base/system/Process.h"

#include <memory>

namespace sonomorph::db {

/// Makes this program its own worker, whatever its name; it must handle the argument "worker". Call
/// it before threads start.
void useOwnProgramAsWorker();

/// A process that reads sound files for this one, so that a decoder that crashes or hangs costs
/// only its file. It dies with the thread that started it, so each thread has a pool of its own.
class WorkerProcess {
public:
    /// This thread's idle worker, or else a new one. By default `program` is the sonomorph-cli
    /// nearest to this one. Throws if no process starts.
    static std::unique_ptr<WorkerProcess> take(const std::filesystem::path& program = {});

    /// Keeps the worker for the next `take`. One that has analysed or embedded holds much memory,
    /// so destroy it instead.
    static void giveBack(std::unique_ptr<WorkerProcess> worker);

    /// Waits up to 20 ms for any of the workers to send data, and buffers it.
    static void awaitNews(std::span<WorkerProcess* const> workers);

    explicit WorkerProcess(const std::filesystem::path& program)
        : program_(program), process_(program, "worker") {}

    /// Both are false if it has died. `ask` is for a request that gets a reply.
    bool ask(std::string_view request);
    bool tell(std::string_view request) { return process_.channel().send(request); }

    /// The oldest buffered reply. Throws if the worker is of another version.
    std::optional<std::string> nextReply();

    bool hasGreeted() const { return hasGreeted_; }
    bool hasDied() const { return hasDied_; }

    /// Whether it has owed a reply for so long without a heartbeat. Time in which this process was
    /// suspended does not count.
    bool isSilentFor(std::chrono::milliseconds patience) const { return silence_ >= patience; }

    /// Ends a worker that has crashed or timed out, and returns which as a failure.
    Failure end();

private:
    std::filesystem::path program_;
    system::ChildProcess process_;
    std::size_t owedReplies_ = 0;
    std::chrono::steady_clock::duration silence_{};
    bool hasGreeted_ = false;
    bool hasDied_ = false;
};

} // namespace sonomorph::db
