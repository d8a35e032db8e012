#include "core/analysis/live/LiveRecord.h"
#include "tests/support/Signals.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace live_analyser_test {

using namespace sonomorph;
using namespace sonomorph::descriptors;
using namespace sonomorph::live;
using namespace sonomorph::testing;

namespace {

thread_local std::size_t allocations = 0;

/// Each frame's values for the given names, with the stream cut into pieces of one size.
std::vector<std::vector<float>>
valuesOf(const Samples& samples, std::span<const std::string_view> names, std::size_t piece) {
    LiveRecord record(names, 8);
    std::vector<std::vector<float>> values;
    LiveAnalyser analyser({.frame = {.stages = record.stages()}}, [&](const LiveFrame& frame) {
        record.fill(frame);
        for (const LiveRecord::Field& field : record.fields()) {
            values.push_back(field.values);
        }
    });
    for (std::size_t first = 0; first < samples.size(); first += piece) {
        analyser.push(std::span(samples).subspan(first, std::min(piece, samples.size() - first)));
    }
    analyser.finish();
    return values;
}

} // namespace

// In front of the C library's, so that soxr is counted too. A sanitizer has its own.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
constexpr bool countsAllocations = true;
// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
    ++allocations;
    return __libc_malloc(size);
}
void* calloc(std::size_t count, std::size_t size) noexcept {
    ++allocations;
    return __libc_calloc(count, size);
}
void* realloc(void* memory, std::size_t size) noexcept {
    ++allocations;
    return __libc_realloc(memory, size);
}
void* memalign(std::size_t alignment, std::size_t size) noexcept {
    ++allocations;
    return __libc_memalign(alignment, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return memalign(alignment, size);
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
#else
constexpr bool countsAllocations = false;
#endif

class LiveAnalyserTest : public QObject {
    Q_OBJECT

private slots:
    void eachValueAloneIsTheSameHoweverTheStreamIsCut() {
        const Samples samples = joined({harmonics(220, {0.3, 0.2, 0.1}, 0.1), whiteNoise(0.04)});
        const std::vector<std::string_view> names = LiveRecord::knownNames();
        const std::vector<std::vector<float>> all = valuesOf(samples, names, samples.size());
        for (std::size_t index = 0; index < names.size(); ++index) {
            const std::vector<std::vector<float>> alone =
                valuesOf(samples, {&names[index], 1}, 1 + 7 * index);
            QCOMPARE(alone.size() * names.size(), all.size());
            for (std::size_t frame = 0; frame < alone.size(); ++frame) {
                QVERIFY2(alone[frame] == all[frame * names.size() + index], names[index].data());
            }
        }
    }

    void whatIsNotAskedForIsNotComputed() {
        const std::array<std::string_view, 1> names{"f0_hz"};
        FrameAnalyser analyser({.stages = LiveRecord(names, 8).stages()});
        const FrameValues values = analyser.analyse(sine(440, 0.06));
        QVERIFY(std::abs(*values.harmonic.f0Hz - 440) < 1);
        // The energy comes with the spectrum.
        QCOMPARE(
            std::ranges::count_if(asRow(values), [](float value) { return !std::isnan(value); }),
            2);
    }

    void aFrameAllocatesNothing() {
        if (!countsAllocations) {
            QSKIP("Allocations cannot be counted in this build");
        }
        for (const int rate : {44100, 48000, 16000}) {
            const Samples samples = medley(rate);
            const Samples quiet = silence(2);
            const std::size_t atFirst = allocations;
            LiveRecord record(LiveRecord::knownNames(), 24);
            std::size_t frames = 0;
            LiveAnalyser analyser({rate}, [&](const LiveFrame& frame) {
                record.fill(frame);
                ++frames;
            });
            // Silence fills the buffers on the way in, and reaches no descriptor.
            analyser.push(quiet);
            const std::size_t before = allocations;
            for (int pass = 0; pass < 5; ++pass) {
                analyser.push(samples);
            }
            const std::size_t after = allocations;
            QVERIFY(before > atFirst && frames > 300);
            QCOMPARE(after, before);
        }
    }

    void framesAfterTheFirstComeWithinAWindowAndAHop() {
        for (const int rate : {16000, 22050, 24000, 32000, 44100, 48000, 96000}) {
            const Samples samples = harmonics(220, {0.3, 0.2}, 3, rate);
            std::size_t pushed = 0;
            double longestS = 0;
            LiveAnalyser analyser({rate}, [&](const LiveFrame& frame) {
                if (frame.timeS > 0) { // the first also waits for the offset to be learnt
                    longestS = std::max(longestS, double(pushed) / rate - frame.timeS);
                }
            });
            for (const float& sample : samples) {
                ++pushed;
                analyser.push({&sample, 1});
            }
            QVERIFY2(longestS > 0.03 && longestS <= 0.08,
                     qPrintable(QString("%1 s at %2 Hz").arg(longestS).arg(rate)));
        }
    }
};

const Suite suite = suiteOf<LiveAnalyserTest, QCoreApplication>();

} // namespace live_analyser_test

#include "LiveAnalyserTest.moc"
