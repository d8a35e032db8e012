#pragma once

#include "core/analysis/learning/Random.h"

#include <QTest>

#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <span>

// For tests that hold kernels to their formulas, on each instruction set that the processor has.
namespace sonomorph::testing {

using Floats = std::vector<float>;

inline void listTargets() {
    QTest::addColumn<qint64>("target");
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
        QTest::newRow(hwy::TargetName(target)) << qint64(target);
    }
}

inline void chooseTarget() {
    QFETCH_GLOBAL(qint64, target);
    hwy::SetSupportedTargetsForTest(target);
}

inline constexpr std::array<size_t, 9> lengths{0, 1, 3, 8, 15, 16, 17, 67, 2048};

inline Floats draw(size_t count, double low = -1, double high = 1) {
    static learning::Random random(1);
    Floats values(count);
    std::ranges::generate(values, [&] { return float(random.uniform(low, high)); });
    return values;
}

template <class Term>
double sumOf(size_t count, Term term) {
    double total = 0;
    for (size_t index = 0; index < count; ++index) {
        total += term(index);
    }
    return total;
}

inline bool isClose(double found, double expected) {
    return std::abs(found - expected) <= 1e-4 * (1 + std::abs(expected));
}

/// Whether `kernel` fills `count` values as `plain` does, and leaves the one after them alone.
template <class Kernel, class Plain>
bool fills(size_t count, Kernel kernel, Plain plain) {
    Floats out(count + 1, 7);
    kernel(std::span(out).first(count));
    return out.back() == 7 && sumOf(count, [&](size_t index) {
                                  return isClose(out[index], plain(index)) ? 0 : 1;
                              }) == 0;
}

} // namespace sonomorph::testing
