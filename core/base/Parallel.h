#pragma once

#include <cstddef>
#include <functional>

namespace sonomorph {

/// Calls `work` once for each index below `count`, on all cores. If a call throws, no more are
/// started, and the exception is passed on once the others have ended.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// Like `forEachInParallel`, on at most `threads` threads, counting the caller's.
void forEachOnThreads(unsigned threads, std::size_t count,
                      const std::function<void(std::size_t)>& work);

/// A parallel loop for cheap work on `size` items. `work` gets the first index and the length of a
/// chunk, which starts at a multiple of 16,384. A small input is one chunk, on the calling thread.
void forEachShare(std::size_t size, const std::function<void(std::size_t, std::size_t)>& work);

} // namespace sonomorph
