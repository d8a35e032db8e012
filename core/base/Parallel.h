#pragma once

#include <cstddef>
#include <functional>

namespace sonomorph {

/// Calls `work` once for each index below `count`, on all cores. If a call throws, no more are
/// started, and the exception is passed on once the others have ended.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same on at most so many threads, counting the caller's.
void forEachOnThreads(unsigned threads, std::size_t count,
                      const std::function<void(std::size_t)>& work);

/// The same for light work on each of `size` things. It is given the first and the number of a
/// share, which starts at a multiple of 16,384. Few things are one share, on the calling thread.
void forEachShare(std::size_t size, const std::function<void(std::size_t, std::size_t)>& work);

} // namespace sonomorph
