#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/FilterBank.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/PeakKernels.h"
#include "core/signal/dsp/SampleKernels.h"
#include "core/signal/dsp/ShiftKernels.h"
#include "core/signal/dsp/SpectrumKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "tests/core/signal/KernelChecks.h"
#include "tests/support/Suite.h"

namespace selection_and_sums_test {

using namespace sonomorph::dsp;
using namespace sonomorph::testing;
using std::vector;

/// The kernels that pick values out, and those that take many sums at once.
class SelectionAndSumsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() { listTargets(); }
    void init() { chooseTarget(); }

    void maxima() {
        for (const size_t n : lengths) {
            Floats a = draw(n);
            std::ranges::for_each(a, [](float& value) { value = std::round(5 * value); });
            for (const size_t reach : {1, 2}) {
                vector<uint32_t> expected;
                for (uint32_t i = reach; i + reach < n; ++i) {
                    if (a[i] > std::max({a[i - reach], a[i - 1], 1.0F}) &&
                        a[i] >= std::max(a[i + 1], a[i + reach])) {
                        expected.push_back(i);
                    }
                }
                vector<uint32_t> places(n);
                places.resize(findMaxima(a, reach, 1, places));
                QCOMPARE(places, expected);
            }
        }
    }

    void extremesAlsoAmongEquals() {
        for (const size_t n : std::span(lengths).subspan(1)) {
            for (const float grid : {1.0F, 1e4F}) {
                Floats a = draw(n, 0.5, 5);
                std::ranges::for_each(
                    a, [=](float& value) { value = std::round(grid * value) / grid; });
                Floats sorted = a;
                std::ranges::sort(sorted);
                for (const size_t count : {size_t{1}, (n + 4) / 5, n}) {
                    const float cut = cutBelowLargest(a, count);
                    QVERIFY(cut <= sorted[n - count] &&
                            (count == n || cut >= sorted[n - count - 1]));
                    QVERIFY(isClose(sumExtremes(a, count).smallest,
                                    sumOf(count, [&](size_t i) { return sorted[i]; })));
                    QVERIFY(isClose(sumExtremes(a, count).largest,
                                    sumOf(count, [&](size_t i) { return sorted[n - 1 - i]; })));
                }
            }
        }
    }

    void quantilesAlsoAmongEquals() {
        for (const size_t n : std::span(lengths).subspan(1)) {
            for (const float grid : {2.0F, 1e4F}) {
                Floats a = draw(n);
                std::ranges::for_each(a, [=](float& value) { value = std::round(grid * value); });
                Floats sorted = a;
                std::ranges::sort(sorted);
                for (const float share : {0.0F, 0.1F, 0.5F, 0.93F, 1.0F}) {
                    QVERIFY(
                        isClose(quantile(a, share), interpolate(sorted, share * double(n - 1))));
                }
            }
        }
    }

    void pairsAreSorted() {
        const std::array before{draw(67), draw(67)};
        auto [low, high] = before;
        sortPairs(low, high);
        for (size_t i = 0; i < low.size(); ++i) {
            QCOMPARE(low[i], std::min(before[0][i], before[1][i]));
            QCOMPARE(high[i], std::max(before[0][i], before[1][i]));
        }
    }

    void peaksLieOnTheirParabolas() {
        const Floats logs = draw(300, -1, 0);
        vector<uint32_t> places(logs.size());
        places.resize(findMaxima(logs, 2, -0.3F, places));
        std::array<Floats, 4> arrays;
        arrays.fill(Floats(PeakArrays::roomFor(logs.size())));
        auto& [bins, tops, hz, amplitudes] = arrays;
        const size_t count = findPeaks(logs, -0.3F, 0.05F, {10, 5, 2},
                                       {bins.data(), tops.data(), hz.data(), amplitudes.data()});
        QCOMPARE(count, places.size());
        const Floats limits = draw(19, -0.3, 0);
        double over = 0;
        for (size_t peak = 0; peak < count; ++peak) {
            const size_t bin = places[peak];
            const Vertex top = vertexOf(logs[bin - 1], logs[bin], logs[bin + 1]);
            QVERIFY(isClose(hz[peak], 10 + 5 * (double(bin) + top.offset)));
            QVERIFY(
                isClose(amplitudes[peak], 2 * std::exp(std::min(top.height, logs[bin] + 0.05F))));
            over += logs[bin] > limits[bin / 16] ? amplitudes[peak] * amplitudes[peak] : 0;
        }
        QVERIFY(
            isClose(powerOverLimits(std::span(bins).first(count), tops, amplitudes, limits), over));
        // On the first harmonic, too low, an eighth off the fourth, and between two.
        QVERIFY(
            isClose(harmonicAgreement(Floats{100, 20, 412.5, 150}, Floats{1, 1, 2, 0}, 100), 1.5));
    }

    void rows() {
        for (const size_t n : lengths) {
            const Floats rows = draw(21 * n);
            const Floats along = draw(n);
            const Floats across = draw(21);
            QVERIFY(fills(
                n, [&](auto out) { sumRows(across, rows, n, out); },
                [&](size_t i) {
                    return sumOf(21, [&](size_t row) { return across[row] * rows[row * n + i]; });
                }));
            QVERIFY(fills(
                21, [&](auto out) { dotRows(rows, along, out); },
                [&](size_t row) { return dot(along, std::span(rows).subspan(row * n)); }));
        }
    }

    void narrowAndWideBands() {
        vector<double> corners(72);
        for (size_t corner = 0; corner < corners.size(); ++corner) {
            corners[corner] = 3 * std::pow(1.07, corner);
        }
        const Floats values = draw(400);
        QVERIFY(fills(
            70, [&](auto out) { FilterBank::triangular(corners, 1, 400).apply(values, out); },
            [&](size_t band) {
                const double centre = corners[band + 1];
                const double below = std::max(centre - corners[band], 1.0);
                const double above = std::max(corners[band + 2] - centre, 1.0);
                return sumOf(400, [&](size_t i) {
                    const double offset = double(i + 1) - centre;
                    return values[i] * std::max(1 - std::max(-offset / below, offset / above), 0.0);
                });
            }));
    }

    void ranksAmongQuantiles() {
        const Floats values{-5, 0, 0.5, 2, 9, NAN};
        const Floats expected{-1, -1, -0.5, 0.5, 1, 0};
        Floats quantiles;
        for (size_t row = 0; row < values.size(); ++row) {
            quantiles.insert(quantiles.end(), {0, 1, 3});
        }
        QVERIFY(fills(
            6, [&](auto out) { softRanks(values, quantiles, 0.01F, out); },
            [&](size_t i) { return expected[i]; }));
    }

    void fourPatternsSlideLikeOne() {
        const Floats values = draw(129, -0.1, 0.1);
        vector<ValuePair> pairs(128);
        packPairs(values, pairs);
        const auto pattern = [&](size_t row) {
            return std::span<const ValuePair>(&pairs[7 * row], 42);
        };
        const auto dots =
            slidingDotsOfFour({pattern(0), pattern(1), pattern(2), pattern(3)}, pairs);
        for (size_t row = 0; row < dots.size(); ++row) {
            for (size_t shift = 0; shift < dots[row].size(); ++shift) {
                QVERIFY(
                    isClose(dots[row][shift], dot({&values[7 * row], 42}, {&values[shift], 42})));
            }
        }
    }

    void laggedProductsOfShortAndLongCurves() {
        for (const size_t n : {1, 20, 90, 900}) {
            const Floats a = draw(n, -0.2, 0.3);
            const Floats products = laggedProducts(a, n / 20 + 1);
            for (size_t lag = 0; lag < products.size(); ++lag) {
                QVERIFY(isClose(products[lag], dot(std::span(a).subspan(lag), a)));
            }
        }
    }

    void runningSumsPassOverWhatIsUndefined() {
        Floats values = draw(19);
        values[3] = NAN;
        const Floats less = draw(19);
        vector<double> weights(19, 1);
        vector<double> sums(19, 1);
        vector<double> squares(19, 1);
        accumulate(values, less.data(), 2, {weights.data(), sums.data(), squares.data()});
        for (size_t i = 0; i < values.size(); ++i) {
            const double step = i == 3 ? 0 : values[i] - less[i];
            QCOMPARE(weights[i], i == 3 ? 1 : 3);
            QVERIFY(isClose(sums[i], 1 + 2 * step) && isClose(squares[i], 1 + 2 * step * step));
        }
    }

    void samplesOfFiles() {
        for (const size_t n : lengths) {
            for (const size_t width : {2, 3}) {
                const float scale = width == 2 ? 0x1p15F : 0x1p23F;
                Floats expected = draw(n, -1, 0.99);
                vector<char> bytes;
                for (float& sample : expected) {
                    const auto whole = int32_t(sample * scale);
                    sample = float(whole) / scale;
                    for (size_t byte = 0; byte < width; ++byte) {
                        bytes.push_back(char(whole >> 8 * byte));
                    }
                }
                Floats found(n);
                (width == 2 ? convert16Bits : convert24Bits)(bytes.data(), found);
                QVERIFY(found == expected);
            }
        }
    }

    void channels() {
        constexpr size_t frames = 67;
        for (const size_t count : {1, 2, 5, 6, 20}) {
            const Floats a = draw(frames * count);
            QVERIFY(fills(
                a.size(), [&](auto out) { deinterleave(a, count, out); },
                [&](size_t i) { return a[i % frames * count + i / frames]; }));
            QVERIFY(fills(
                count, [&](auto out) { channelEnergies(a, out); },
                [&](size_t channel) {
                    return sumOf(frames,
                                 [&](size_t i) { return std::pow(a[i * count + channel], 2); });
                }));
        }
    }
};

const Suite suite = suiteOf<SelectionAndSumsTest>();

} // namespace selection_and_sums_test

#include "SelectionAndSumsTest.moc"
