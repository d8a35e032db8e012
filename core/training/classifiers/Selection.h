#pragma once

#include "core/analysis/learning/Examples.h"

#include <functional>
#include <span>
#include <vector>

namespace sonomorph::classifiers {

/// Inertia ratio maximisation with feature space projection (Peeters and Deruty, III-A): takes the
/// column with the largest share of its variance between the classes, removes what it explains
/// from all others, and repeats. Returns from 1 to `count` columns, best first; it stops at a
/// ratio under a hundredth of the first.
std::vector<std::size_t> selectByInertiaRatio(const learning::Examples& examples,
                                              std::size_t count);

/// Sequential forward selection (Lerch, 3.5.4.1): adds the column that raises `score` most, until
/// none does or there are `count`.
std::vector<std::size_t>
selectForward(std::size_t columnCount, std::size_t count,
              const std::function<double(std::span<const std::size_t> columns)>& score);

} // namespace sonomorph::classifiers
