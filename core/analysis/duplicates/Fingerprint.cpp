#include "core/analysis/duplicates/Fingerprint.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::duplicates {
namespace {

constexpr double codeStepDb = 0.4;
constexpr double lowestCodeDb = -70;

} // namespace

LevelCode levelCodeOf(double power) {
    constexpr double decibelsPerDoubling = 10 * std::numbers::ln2 * std::numbers::log10e;
    const double steps =
        power > 0 ? (decibelsPerDoubling * std::log2(power) - lowestCodeDb) / codeStepDb : 0;
    return static_cast<LevelCode>(std::lround(std::clamp(steps, 0.0, 255.0)));
}

float amplitudeOf(LevelCode code) {
    static const std::array<float, 256> amplitudes = [] {
        std::array<float, 256> table{};
        for (std::size_t step = 0; step < table.size(); ++step) {
            const double db = lowestCodeDb + codeStepDb * static_cast<double>(step);
            table[step] = static_cast<float>(std::pow(10.0, db / 20));
        }
        return table;
    }();
    return amplitudes[code];
}

} // namespace sonomorph::duplicates
