#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <vector>

namespace sonomorph::cli {

/// Standard output for lines that keep coming whether they are read or not. They wait in a queue
/// of fixed length, from which the oldest are dropped, whole, and counted.
class LineOutlet {
public:
    using Clock = std::chrono::steady_clock;

    /// No wait goes on once `isInterrupted` is set.
    LineOutlet(std::size_t capacity, const std::atomic<bool>& isInterrupted);

    /// Queues a line with its line break. If the queue is full, it waits for the reader until
    /// `due`, but not for one that has taken nothing for some seconds.
    void offer(std::string_view line, Clock::time_point due);

    /// Writes what the reader has room for now.
    void pump();

    /// Writes the rest for as long as the reader keeps taking it, and drops what is left then.
    void finish();

    bool isClosed() const { return isClosed_; }
    std::size_t dropped() const { return dropped_; }

private:
    bool writeSome(std::chrono::milliseconds patience);
    void writeUntil(std::size_t waiting, Clock::time_point due);

    const std::atomic<bool>& isInterrupted_;
    std::vector<std::string> ring_;
    std::size_t oldest_ = 0;
    std::size_t count_ = 0; ///< of the lines in the ring
    std::string unwritten_; ///< the rest of the line that has left the ring
    Clock::time_point lastTaken_ = Clock::now();
    std::size_t dropped_ = 0;
    bool isClosed_ = false;
};

} // namespace sonomorph::cli
