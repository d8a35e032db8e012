#include "core/base/system/Files.h"
#include "core/media/decoding/HashedFile.h"
#include "core/signal/audio/Excerpts.h"
#include "core/signal/audio/MemorySource.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <cmath>

namespace long_sound_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::testing;

/// How a long sound is shared among threads, kept, and read.
class LongSoundTest : public QObject {
    Q_OBJECT

private slots:
    void threadsChangeNoBit() {
        // A second harmonic that swells and fades leaves the pitch to its memory at some borders.
        const Samples doubtful = mixed(
            shaped(sine(220, 30, 0.1), [](double timeS) { return 0.25 + 0.1 * std::sin(timeS); }),
            sine(440, 30, 0.2));
        const Samples sound =
            joined({repeated(hit(), 1.5, 12), doubtful, silence(2), glide(200, 900, 20),
                    mixed(whiteNoise(40, 0.01), repeated(hit(2), 7, 5))});
        std::array<Analysis, 2> results;
        std::array<std::vector<float>, 2> frames;
        for (const size_t run : {0, 1}) {
            const auto onFrame = [&](double timeS, std::span<const float> values) {
                frames[run].push_back(float(timeS));
                frames[run].insert(frames[run].end(), values.begin(), values.end());
            };
            results[run] =
                analysed(sound, rateHz, 1, {.onFrame = onFrame, .threads = run == 0 ? 1U : 3U});
        }
        const auto areSame = [](std::span<const float> first, std::span<const float> second) {
            return std::ranges::equal(std::as_bytes(first), std::as_bytes(second));
        };
        QVERIFY(results[0].events.size() > 3);
        QVERIFY(areSame(frames[0], frames[1]));
        QVERIFY(areSame(results[0].descriptors, results[1].descriptors));
        QVERIFY(results[0].events == results[1].events && results[0].whole == results[1].whole);
        QVERIFY(results[0].fingerprint == results[1].fingerprint);
    }

    void aSharedAnalysisCanBeGivenUp() {
        audio::MemorySource source(whiteNoise(60), rateHz, 1);
        QVERIFY(!analyse(source,
                         {.onProgress = [](double doneS) { return doneS < 40; }, .threads = 2}));
    }

    void excerptsAreTheSoundWhetherKeptOrDecodedAgain() {
        const Samples sound = whiteNoise(70);
        audio::MemorySource source(sound, rateHz, 1);
        audio::MemorySource mute(silence(70), rateHz, 1);
        audio::Excerpts kept(mute, 0);
        kept.keep(sound);
        audio::Excerpts again(source, 0);
        again.advance(0);
        for (const audio::Excerpts* excerpts : {&kept, &again}) {
            for (const int centreS : {0, 30, 60, 65, 70}) {
                for (const double reachS : {1.0, 20.0}) {
                    Samples out(4000, 9);
                    excerpts->read({centreS - reachS, centreS + reachS}, centreS, out);
                    for (int at = 0; at < 4000; ++at) {
                        const size_t place = centreS * rateHz + at - 2000;
                        VERIFY_NEAR(out[at], place < sound.size() ? sound[place] : 0, 1e-5);
                    }
                }
            }
        }
    }

    void aFileIsHashedFromOneReading() {
        const ScratchFolder scratch;
        const Samples sound = whiteNoise(40);
        for (const char* name : {"a.wav", "a.flac", "a.mp3"}) {
            const std::filesystem::path path = writeSound(scratch / name, sound);
            const decoding::Bytes plain = *decoding::Bytes::open(path);
            size_t read = 0;
            decoding::HashedFile file(plain.watchedBy(
                [&](uint64_t /*offset*/, std::span<const char> bytes) { read += bytes.size(); }));
            QVERIFY(analyseFile(file.bytes(), path, {}));
            QCOMPARE(*file.finish([] { return true; }),
                     *system::hashFile(path, [] { return true; }));
            QVERIFY2(read < plain.size() + 200'000, name);
        }
    }

    void theHashIsTheSameInAnyOrderOfReading() {
        const ScratchFolder scratch;
        const std::filesystem::path path = writeSound(scratch / "a.wav", whiteNoise(20));
        const decoding::Bytes plain = *decoding::Bytes::open(path);
        decoding::HashedFile file(plain);
        for (const uint64_t kilobyte : {1700, 10, 0, 500, 600, 700, 800, 900, 200, 1500, 9000}) {
            file.bytes().slice(1000 * kilobyte).read(0, 100'000);
        }
        QVERIFY(!file.finish([] { return false; }));
        QCOMPARE(*file.finish([] { return true; }), *system::hashFile(path, [] { return true; }));
    }
};

const Suite suite = suiteOf<LongSoundTest, QCoreApplication>();

} // namespace long_sound_test

#include "LongSoundTest.moc"
