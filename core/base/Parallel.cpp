#include "core/base/Parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace sonomorph {

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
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
    while (others.size() + 1 < std::min<std::size_t>(std::thread::hardware_concurrency(), count)) {
        others.emplace_back(takeTurns);
    }
    takeTurns();
    others.clear();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

} // namespace sonomorph
