#include "db/search/Results.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

constexpr double firstBinStartS = 1.0 / 32;
constexpr double binsPerOctave = 4;

} // namespace

double durationBinStartS(std::size_t bin) {
    return firstBinStartS * std::exp2(static_cast<double>(bin) / binsPerOctave);
}

std::size_t durationBinOf(double durationS) {
    const double bin = binsPerOctave * std::log2(std::max(1.0, durationS / firstBinStartS));
    return static_cast<std::size_t>(std::min<double>(bin, durationBinCount - 1));
}

} // namespace sonomorph::db
