#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/Probe.h"
#include "core/signal/dsp/ComponentKernels.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/ParallelFilters.h"
#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/SpectrumKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "tests/core/signal/KernelChecks.h"
#include "tests/support/Suite.h"

#include <numeric>

namespace kernels_test {

using namespace sonomorph;
using namespace sonomorph::dsp;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
using std::vector;

/// Each kernel against its formula, on each instruction set that this processor has.
class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() { listTargets(); }
    void init() { chooseTarget(); }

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
                n, [&](auto out) { fourthRoots(a, 3, 0.1F, out); },
                [&](size_t i) { return std::pow(std::max(3 * a[i], 0.1F), 0.25); }));
            QVERIFY(fills(
                n, [&](auto out) { magnitudes(bins, 2, out); },
                [&](size_t i) { return 2 * std::abs(bins[i]); }));
            QVERIFY(fills(
                n, [&](auto out) { sumRows(pattern, b, 1, out); },
                [&](size_t i) {
                    return sumOf(41, [&](size_t k) { return pattern[k] * b[i + k]; });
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

            QVERIFY(fills(
                n, [&](auto out) { amplitudes = magnitudesAndSquares(x, y, out, copy); },
                [&](size_t i) { return std::hypot(x[i], y[i]); }));
            QVERIFY(isClose(amplitudes.powers, dot(x, x) + dot(y, y)) &&
                    isClose(amplitudes.strongest * amplitudes.strongest, peakOf(copy)));
        }
    }

    void shapes() {
        for (const size_t n : std::span(lengths).subspan(1)) {
            const std::array axes{draw(n), draw(n)};
            std::array weights{draw(n, 0, 1), Floats(n), draw(n, 0, 1)};
            std::array previous{draw(n, 0, 1), Floats(n), draw(n, 0, 1)};
            multiply(weights[0], weights[0], weights[1]);
            multiply(previous[0], previous[0], previous[1]);
            std::array replaced = previous;
            const ShapeSums shape = sumShape({weights[0],
                                              weights[2].data(),
                                              {axes[0].data(), axes[1].data()},
                                              axes[1].data(),
                                              replaced[0].data(),
                                              replaced[2].data()});
            QVERIFY(replaced[0] == weights[0] && replaced[2] == weights[2]);
            QVERIFY(isClose(shape.withSlope, dot(weights[0], axes[1])));
            for (size_t pair = 0; pair < 6; ++pair) {
                const Floats& own = weights[pair / 2];
                const WeightSums& sums = shape.weights[pair / 2];
                const float centroid = dot(own, axes[pair % 2]) / sum(own);
                QVERIFY(isClose(sums.total, sum(own)) && isClose(sums.squares, dot(own, own)) &&
                        isClose(sums.withPrevious, dot(own, previous[pair / 2])) &&
                        isClose(sums.centroids[pair % 2], centroid));
                QVERIFY(std::ranges::equal(sums.central[pair % 2],
                                           centralSums(axes[pair % 2], own, centroid), isClose));
            }
        }
    }

    void signatureDistances() {
        vector<Signature> signatures(40);
        for (Signature& signature : signatures) {
            std::ranges::copy(draw(signatureSize, -127, 127), signature.begin());
        }
        const AspectValues factors{1e-4F, 2e-4F, 0, 3e-4F, 4e-4F, 5e-4F};
        const Probe probe({signatures.data(), 3}, factors);
        Floats found(41, 7);
        probe.measure(signatures, std::span(found).first(40));
        QCOMPARE(found.back(), 7);
        for (size_t i = 0; i < 40; ++i) {
            const double exact = sumOf(3, [&](size_t k) {
                return dot(factors, squaredDistances(signatures[k], signatures[i])) / 3;
            });
            // The smallest factor's root is rounded to one part in 1,800, and so are offsets.
            QVERIFY(std::abs(found[i] / exact - 1) < 1e-3);
        }
    }

    void movingMeans() {
        for (const size_t n : {0, 1, 3, 15, 16, 17, 67, 2048, 4200}) {
            const Floats a = draw(n);
            for (const size_t reach : {0, 1, 7, 8, 33, 40, 150}) {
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
        QCOMPARE(placeOfMaximum(Floats(5, NAN)), 0);
        QCOMPARE(placeOfMaximum(Floats(5, -INFINITY)), 0);
    }

    void changes() {
        constexpr size_t n = 128;
        std::array<Floats, 3> magnitude{draw(n, 0, 1), draw(n, 0, 1), draw(n, 0, 1)};
        const std::array<Floats, 3> phase{draw(n, -3, 3), draw(n, -3, 3), draw(n, -3, 3)};
        std::array<Floats, 2> cosine;
        std::array<Floats, 2> sine;
        vector<std::complex<float>> latest;
        Floats real;
        Floats imaginary;
        double errors = 0;
        for (size_t i = 0; i < n; ++i) {
            for (const size_t frame : {0, 1}) {
                cosine[frame].push_back(std::cos(phase[frame][i]));
                sine[frame].push_back(std::sin(phase[frame][i]));
            }
            latest.push_back(std::polar(magnitude[2][i], phase[2][i]));
            real.push_back(latest[i].real());
            imaginary.push_back(latest[i].imag());
            const std::complex<float> guess = (2 * magnitude[1][i] - magnitude[0][i]) *
                                              std::polar(1.0F, 2 * phase[1][i] - phase[0][i]);
            errors += std::norm(latest[i]) * std::abs(latest[i] - guess) /
                      (magnitude[2][i] + std::abs(guess));
        }
        const double bends = sumOf(n, [&](size_t i) {
            return std::abs(std::pow(magnitude[2][i], 2) - 2 * std::pow(magnitude[1][i], 2) +
                            std::pow(magnitude[0][i], 2));
        });
        const ChangeSums sums =
            sumChanges({real, imaginary}, magnitude[2], {magnitude[1], cosine[1], sine[1]},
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

const Suite suite = suiteOf<KernelsTest>();

} // namespace kernels_test

#include "KernelsTest.moc"
