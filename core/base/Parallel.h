#pragma once

#include <cstddef>
#include <functional>

namespace sonomorph {

/// Calls `work` once for each index below `count`, on all cores. If a call throws, no more are
/// started, and the exception is passed on once the others have ended.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work);

} // namespace sonomorph
