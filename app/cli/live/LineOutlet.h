#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <vector>

namespace sonomorph::cli {

/// Buffers live output for a reader that may be slow. Lines wait in a ring buffer of fixed size; on
/// overflow the oldest are dropped whole, and counted.
class LineOutlet {
public:
    using Clock = std::chrono::steady_clock;

    /// Setting `isInterrupted` ends any wait.
    LineOutlet(std::size_t capacity, const std::atomic<bool>& isInterrupted);

    /// Queues a line, including its line break. If the queue is full, it blocks until `due` at the
    /// latest, and not at all if the reader has been stalled for some seconds.
    void offer(std::string_view line, Clock::time_point due);

    /// Writes as much as it can without blocking.
    void pump();

    /// Drains the queue while the reader keeps reading, then drops what is left.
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
