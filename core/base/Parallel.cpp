#include "core/base/Parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace sonomorph {

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    forEachOnThreads(std::thread::hardware_concurrency(), count, work);
}

void forEachOnThreads(unsigned threads, std::size_t count,
                      const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> hasFailed = false;
    std::exception_ptr failure;
    const auto takeTurns = [&] {
        try {
            for (std::size_t index = next++; index < count && !hasFailed; index = next++) {
                work(index);
            }
        } catch (...) {
            if (!hasFailed.exchange(true)) {
                failure = std::current_exception();
            }
        }
    };
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<std::size_t>(threads, count)) {
        others.emplace_back(takeTurns);
    }
    takeTurns();
    others.clear();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

void forEachShare(std::size_t size, const std::function<void(std::size_t, std::size_t)>& work) {
    constexpr std::size_t usualShare = 16384;
    const std::size_t shareSize = size <= 4 * usualShare ? 4 * usualShare : usualShare;
    forEachInParallel((size + shareSize - 1) / shareSize, [&](std::size_t share) {
        work(share * shareSize, std::min(shareSize, size - share * shareSize));
    });
}

} // namespace sonomorph
