#include "app/cli/live/LineOutlet.h"

#include "core/base/system/StandardStreams.h"

namespace sonomorph::cli {
namespace {

constexpr std::chrono::seconds readerPatience{3};
constexpr std::chrono::milliseconds waitingStep{10};

} // namespace

LineOutlet::LineOutlet(std::size_t capacity, const std::atomic<bool>& isInterrupted)
    : isInterrupted_(isInterrupted), ring_(capacity) {}

void LineOutlet::offer(std::string_view line, Clock::time_point due) {
    writeUntil(ring_.size() - 1, due);
    if (count_ == ring_.size()) {
        oldest_ = (oldest_ + 1) % ring_.size();
        --count_;
        ++dropped_;
    }
    ring_[(oldest_ + count_++) % ring_.size()] = line;
    pump();
}

void LineOutlet::pump() {
    while (writeSome({}) && (count_ > 0 || !unwritten_.empty())) {
    }
}

void LineOutlet::finish() {
    pump();
    writeUntil(0, Clock::time_point::max());
    dropped_ += count_ + (unwritten_.empty() ? 0 : 1);
    count_ = 0;
    unwritten_.clear();
}

bool LineOutlet::writeSome(std::chrono::milliseconds patience) {
    if (unwritten_.empty() && count_ > 0) {
        unwritten_ = ring_[oldest_];
        oldest_ = (oldest_ + 1) % ring_.size();
        --count_;
    }
    const std::optional<std::size_t> size =
        isClosed_ ? std::nullopt : system::writeOutput(unwritten_, patience);
    isClosed_ = !size;
    if (size > 0) {
        unwritten_.erase(0, *size);
        lastTaken_ = Clock::now();
    }
    return size > 0;
}

/// Writes until at most `waiting` lines remain, counting a partly written one, or until `due`.
void LineOutlet::writeUntil(std::size_t waiting, Clock::time_point due) {
    while (count_ + (unwritten_.empty() ? 0 : 1) > waiting && !isClosed_ && !isInterrupted_ &&
           Clock::now() < std::min(due, lastTaken_ + readerPatience)) {
        writeSome(waitingStep);
    }
}

} // namespace sonomorph::cli
