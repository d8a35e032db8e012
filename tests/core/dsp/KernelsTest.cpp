#include "core/dsp/ComponentKernels.h"
#include "core/dsp/Extremes.h"
#include "core/dsp/ParallelFilters.h"
#include "core/dsp/RealFft.h"
#include "core/dsp/SpectrumKernels.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/learning/Random.h"
#include "core/similarity/Layout.h"
#include "core/similarity/Probe.h"

#include <QTest>

#include <hwy/targets.h>

using namespace sonomorph;
using namespace sonomorph::dsp;
using namespace sonomorph::learning;
using namespace sonomorph::similarity;
using std::vector;
using Floats = vector<float>;

namespace {

constexpr std::array<size_t, 9> lengths{0, 1, 3, 8, 15, 16, 17, 67, 2048};

Floats draw(size_t count, double low = -1, double high = 1) {
    static Random random(1);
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

bool isClose(double found, double expected) {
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

} // namespace

/// Each kernel against its formula, on each instruction set that this processor has.
class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<qint64>("target");
        for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
            QTest::newRow(hwy::TargetName(target)) << qint64(target);
        }
    }

    void init() {
        QFETCH_GLOBAL(qint64, target);
        hwy::SetSupportedTargetsForTest(target);
    }

    void reductions() {
        for (const size_t n : lengths) {
            const Floats a = draw(n);
            const Floats b = draw(n);
            const Floats w = draw(n, 0, 1);
            QVERIFY(isClose(sum(a), sumOf(n, [&](size_t i) { return a[i]; })));
            QVERIFY(isClose(dot(a, b), sumOf(n, [&](size_t i) { return a[i] * b[i]; })));
            QVERIFY(isClose(squaredDistance(a, b),
                            sumOf(n, [&](size_t i) { return std::pow(a[i] - b[i], 2); })));
            QVERIFY(isClose(weightedDistance(a, b, w),
                            sumOf(n, [&](size_t i) { return w[i] * std::abs(a[i] - b[i]); })));
            QCOMPARE(double(countSignChanges(a)), sumOf(n, [&](size_t i) {
                         return i > 0 && (a[i] < 0) != (a[i - 1] < 0) ? 1 : 0;
                     }));
            QCOMPARE(peakOf(a),
                     std::accumulate(a.begin(), a.end(), 0.0F, [](float peak, float value) {
                         return std::max(peak, std::abs(value));
                     }));
            for (const int power : {2, 3, 4}) {
                QVERIFY(isClose(centralSums(a, w, 0.3F)[power - 2], sumOf(n, [&](size_t i) {
                                    return w[i] * std::pow(a[i] - 0.3, power);
                                })));
            }
        }
    }

    void maps() {
        for (const size_t n : lengths) {
            const Floats a = draw(n);
            const Floats b = draw(n + 40);
            const Floats pattern = draw(41);
            vector<std::complex<float>> bins(n);
            std::ranges::transform(a, b, bins.begin(), [](float real, float imaginary) {
                return std::complex(real, imaginary);
            });
            QVERIFY(fills(
                n, [&](auto out) { multiply(a, b, out); }, [&](size_t i) { return a[i] * b[i]; }));
            QVERIFY(fills(
                n, [&](auto out) { addScaled(a, 3, out); },
                [&](size_t i) { return 7 + 3 * a[i]; }));
            QVERIFY(fills(
                n, [&](auto out) { scaleAndFloor(a, 2, 1, 0.5F, out); },
                [&](size_t i) { return std::max(2 * a[i] + 1, 0.5F); }));
            QVERIFY(fills(
                n, [&](auto out) { logarithms(a, 9, 1e-9F, out); },
                [&](size_t i) { return std::log(std::max(9 * a[i], 1e-9F)); }));
            QVERIFY(fills(
                n, [&](auto out) { exponentials(a, 5, out); },
                [&](size_t i) { return std::exp(5 * a[i]); }));
            QVERIFY(fills(
                n, [&](auto out) { magnitudes(bins, 2, out); },
                [&](size_t i) { return 2 * std::abs(bins[i]); }));
            QVERIFY(fills(
                n, [&](auto out) { slidingDots(pattern, b, out); },
                [&](size_t i) {
                    return sumOf(41, [&](size_t k) { return pattern[k] * b[i + k]; });
                }));
        }
    }

    void fourPatternsSlideLikeOne() {
        const Floats values = draw(41 + 47);
        const std::array<Floats, 4> patterns{draw(41), draw(41), draw(41), draw(41)};
        std::array<Floats, 4> out;
        out.fill(Floats(48));
        slidingDotsOfFour({patterns[0], patterns[1], patterns[2], patterns[3]}, values,
                          {out[0], out[1], out[2], out[3]});
        for (size_t row = 0; row < out.size(); ++row) {
            QVERIFY(fills(
                48, [&](auto place) { std::ranges::copy(out[row], place.begin()); },
                [&](size_t i) {
                    return sumOf(41, [&](size_t k) { return patterns[row][k] * values[i + k]; });
                }));
        }
    }

    void components() {
        for (const size_t n : std::span(lengths).subspan(1)) {
            const Floats a = draw(n, 0, 1);
            const Floats x = draw(n);
            const Floats y = draw(n);
            const auto ratio = [&](size_t i) -> double { return std::max(2 * a[i], 0.1F); };
            Floats copy(n);
            Floats logs(n);
            AmplitudeSums amplitudes;
            QVERIFY(fills(
                n, [&](auto out) { amplitudes = copyAndSquare(a, copy, out); },
                [&](size_t i) { return a[i] * a[i]; }));
            QVERIFY(copy == a && amplitudes.strongest == peakOf(a) &&
                    isClose(amplitudes.powers, dot(a, a)));
            QVERIFY(fills(
                n, [&](auto out) { logsAndLevels(a, 2, 0.1F, 10, logs, out); },
                [&](size_t i) { return std::max(20 * std::log10(ratio(i)) + 10, 0.0); }));

            const RatioSums ratios = sumRatios(a, 2, 0.1F, logs);
            QVERIFY(isClose(ratios.total, sumOf(n, ratio)));
            QVERIFY(isClose(ratios.reciprocals, sumOf(n, [&](size_t i) { return 1 / ratio(i); })));
            QVERIFY(isClose(ratios.logs, sumOf(n, [&](size_t i) { return std::log(ratio(i)); })));
            QVERIFY(
                isClose(ratios.squares, sumOf(n, [&](size_t i) { return ratio(i) * ratio(i); })));
            QVERIFY(isClose(ratios.squaresTimesLogs,
                            sumOf(n, [&](size_t i) { return ratio(i) * ratio(i) * logs[i]; })));
            QVERIFY(isClose(ratios.central[2], sumOf(n, [&](size_t i) {
                                return std::pow(ratio(i) - ratios.total / double(n), 4);
                            })));

            Floats previous = logs;
            const WeightSums weights = sumWeights(a, {x, y}, previous);
            QVERIFY(previous == a && isClose(weights.total, sum(a)) &&
                    isClose(weights.squares, dot(a, a)));
            QVERIFY(isClose(weights.withPrevious, dot(a, logs)) &&
                    isClose(weights.withPlaces[0], dot(a, x)) &&
                    isClose(weights.withPlaces[1], dot(a, y)));
            QCOMPARE(centralSumsOnBoth(a, {x, y}, {0.1F, 0.2F}),
                     (std::array{centralSums(x, a, 0.1F), centralSums(y, a, 0.2F)}));
        }
    }

    void signatureDistances() {
        vector<Signature> signatures(40);
        for (Signature& signature : signatures) {
            std::ranges::copy(draw(signatureSize, -127, 127), signature.begin());
        }
        const AspectValues factors{1e-4F, 2e-4F, 0, 3e-4F, 4e-4F, 5e-4F};
        const Probe probe({signatures.data(), 3}, factors);
        QVERIFY(fills(
            40, [&](auto out) { probe.measure(signatures, out); },
            [&](size_t i) {
                return sumOf(3,
                             [&](size_t k) {
                                 return dot(factors,
                                            squaredDistances(signatures[k], signatures[i]));
                             }) /
                       3;
            }));
    }

    void bands() {
        const Floats values = draw(100);
        const Floats weights = draw(100);
        const vector<BandPlace> places{{0, 5, 8}, {3, 6, 24}, {36, 23, 64}};
        QVERIFY(fills(
            3, [&](auto out) { sumBands(places, weights, values, out); },
            [&](size_t band) {
                const BandPlace place = places[band];
                return sumOf(place.size, [&](size_t i) {
                    return weights[place.firstWeight + i] * values[place.firstValue + i];
                });
            }));
    }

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

    void movingMeans() {
        for (const size_t n : lengths) {
            const Floats a = draw(n);
            for (const size_t reach : {0, 1, 7, 8, 33, 40}) {
                QVERIFY(fills(
                    n, [&](auto out) { std::ranges::copy(movingMean(a, reach), out.begin()); },
                    [&](size_t i) {
                        const size_t first = i - std::min(i, reach);
                        const size_t count = std::min(i + reach + 1, n) - first;
                        return sumOf(count, [&](size_t k) { return a[first + k]; }) / double(count);
                    }));
            }
        }
    }

    void wholeSpectra() {
        const Floats a = draw(64, 0, 1);
        QVERIFY(fills(
            32, [&](auto out) { octaveDifferences(a, 2, out); },
            [&](size_t i) { return 2 * (a[2 * i + 1] - a[i]); }));
        RealFft fft(128);
        fft.inversePowers(a);
        QVERIFY(fills(
            128, [&](auto out) { std::ranges::copy(fft.samples(), out.begin()); },
            [&](size_t lag) {
                return sumOf(64, [&](size_t k) {
                    return (k == 63 ? 1 : 2) * a[k] * std::cos(M_PI * double((k + 1) * lag) / 64);
                });
            }));
    }

    void realTransformsBothWays() {
        for (const size_t n : {2, 4, 8, 16, 32, 64, 128, 256, 512, 1024}) {
            const Floats a = draw(n);
            RealFft fft(n);
            std::ranges::copy(a, fft.samples().begin());
            fft.forward();
            QVERIFY(std::ranges::equal(a, fft.samples()));
            for (size_t k = 0; k <= n / 2; ++k) {
                std::complex<double> bin;
                for (size_t i = 0; i < n; ++i) {
                    bin += double(a[i]) * std::polar(1.0, -2 * M_PI * double(k * i) / double(n));
                }
                QVERIFY(isClose(fft.bins()[k].real(), bin.real()) &&
                        isClose(fft.bins()[k].imag(), bin.imag()));
            }
            Floats real(n / 2);
            Floats imaginary(n / 2);
            fft.forwardSplit(real, imaginary);
            QVERIFY(fills(
                n / 2, [&](auto out) { fft.forwardPowers(out); },
                [&](size_t k) { return std::norm(fft.bins()[k + 1]); }));
            for (size_t k = 0; k < n / 2; ++k) {
                QVERIFY(
                    isClose(std::abs(fft.bins()[k + 1] - std::complex(real[k], imaginary[k])), 0));
            }
            fft.inverse();
            for (size_t i = 0; i < n; ++i) {
                QVERIFY(isClose(fft.samples()[i] / float(n), a[i]));
            }
        }
    }

    void bestScores() {
        const Floats scores = draw(72);
        const Floats stepScores = draw(9);
        Floats best(64);
        findBestScores(scores, stepScores, best);
        for (size_t state = 0; state < best.size(); ++state) {
            Floats sums(9);
            std::ranges::transform(stepScores, std::span(scores).subspan(state), sums.begin(),
                                   std::plus<>());
            QCOMPARE(best[state], std::ranges::max(sums));
        }
    }

    void offsets() {
        for (const size_t n : lengths) {
            const Floats a = draw(n, 0, 1);
            vector<double> offsets{0.25};
            for (const float sample : a) {
                offsets.push_back(0.9 * offsets.back() + 0.1 * sample);
            }
            double last = 0;
            QVERIFY(fills(
                n, [&](auto out) { last = removeOffset(a, 0.1, 0.25, out); },
                [&](size_t i) { return a[i] - offsets[i]; }));
            QCOMPARE(last, offsets.back());
        }
    }

    void blocksAndMaxima() {
        for (const size_t n : lengths) {
            const Floats a = draw(16 * n, -2, -1);
            QVERIFY(fills(
                n, [&](auto out) { sumBlocks(a, 16, out); },
                [&](size_t i) { return sumOf(16, [&](size_t k) { return a[16 * i + k]; }); }));
            const std::span<const float> first(a.data(), n);
            QCOMPARE(placeOfMaximum(first),
                     size_t(std::ranges::max_element(first) - first.begin()));
        }
        QCOMPARE(placeOfMaximum(Floats{1, 3, 2, 3}), 1);
    }

    void changes() {
        constexpr size_t n = 128;
        std::array<Floats, 3> magnitude{draw(n, 0, 1), draw(n, 0, 1), draw(n, 0, 1)};
        const std::array<Floats, 3> phase{draw(n, -3, 3), draw(n, -3, 3), draw(n, -3, 3)};
        std::array<Floats, 2> cosine;
        std::array<Floats, 2> sine;
        vector<std::complex<float>> latest;
        double errors = 0;
        for (size_t i = 0; i < n; ++i) {
            for (const size_t frame : {0, 1}) {
                cosine[frame].push_back(std::cos(phase[frame][i]));
                sine[frame].push_back(std::sin(phase[frame][i]));
            }
            latest.push_back(std::polar(magnitude[2][i], phase[2][i]));
            const std::complex<float> guess = (2 * magnitude[1][i] - magnitude[0][i]) *
                                              std::polar(1.0F, 2 * phase[1][i] - phase[0][i]);
            errors += std::norm(latest[i]) * std::abs(latest[i] - guess) /
                      (magnitude[2][i] + std::abs(guess));
        }
        const double bends = sumOf(n, [&](size_t i) {
            return std::abs(std::pow(magnitude[2][i], 2) - 2 * std::pow(magnitude[1][i], 2) +
                            std::pow(magnitude[0][i], 2));
        });
        const ChangeSums sums = sumChanges(latest, magnitude[2], {magnitude[1], cosine[1], sine[1]},
                                           {magnitude[0], cosine[0], sine[0]});
        QVERIFY(isClose(sums.unpredictability, errors / dot(magnitude[2], magnitude[2])));
        QVERIFY(isClose(sums.squaredSteps, squaredDistance(magnitude[2], magnitude[1])));
        QVERIFY(isClose(sums.secondDifferences, bends));
        QVERIFY(isClose(magnitude[0][77] * sine[0][77], latest[77].imag()));
    }

    void filters() {
        std::array<std::array<Biquad, 2>, ParallelFilters::count> bank;
        for (size_t lane = 0; lane < bank.size(); ++lane) {
            bank[lane] = {Biquad::highPass(200.0 * double(lane + 1), 0.7),
                          Biquad::lowPass(2000.0 * double(lane + 1), 0.7)};
        }
        ParallelFilters filters(bank);
        std::array<std::array<BiquadState, 2>, ParallelFilters::count> states;
        for (const size_t n : lengths) {
            const Floats samples = draw(n);
            const ParallelFilters::Values energies = filters.energies(samples);
            for (size_t lane = 0; lane < bank.size(); ++lane) {
                Floats filtered = samples;
                states[lane][0].filter(bank[lane][0], filtered);
                states[lane][1].filter(bank[lane][1], filtered);
                QVERIFY(isClose(energies[lane], dot(filtered, filtered)));
            }
        }
    }
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "KernelsTest.moc"
