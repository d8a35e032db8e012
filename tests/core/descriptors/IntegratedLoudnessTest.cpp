#include "core/descriptors/IntegratedLoudness.h"

#include "core/learning/Random.h"
#include "tests/support/Signals.h"

#include <QTest>

#include <ebur128.h>

using namespace sonomorph;
using namespace sonomorph::descriptors;
using namespace sonomorph::learning;
using namespace sonomorph::testing;

namespace {

Reading lufsOf(std::span<const float> samples, int sampleRateHz, int channels, size_t blockFrames) {
    IntegratedLoudness loudness(sampleRateHz, audio::usualLayout(channels));
    for (size_t first = 0; first < samples.size(); first += blockFrames * channels) {
        loudness.add(
            samples.subspan(first, std::min(blockFrames * channels, samples.size() - first)));
    }
    return loudness.lufs();
}

Samples toneAt(double dbfs, double lengthS) {
    return sine(1000, lengthS, std::pow(10, dbfs / 20), 48000);
}

} // namespace

class IntegratedLoudnessTest : public QObject {
    Q_OBJECT

private slots:
    /// After EBU Tech 3341: only the middle passes both gates.
    void quietStretchesDoNotCount() {
        const Samples side = joined(
            {toneAt(-72, 10), toneAt(-36, 10), toneAt(-23, 60), toneAt(-36, 10), toneAt(-72, 10)});
        QVERIFY(std::abs(*lufsOf(interleaved({side, side}), 48000, 2, 4096) + 23) < 0.1);
    }

    void tooShortOrTooQuietHasNone() {
        QVERIFY(lufsOf(toneAt(-20, 0.401), 48000, 1, 4096));
        QVERIFY(!lufsOf(toneAt(-20, 0.399), 48000, 1, 4096));
        QVERIFY(!lufsOf(toneAt(-69, 1), 48000, 1, 4096));
        QVERIFY(!lufsOf(silence(1), 48000, 1, 4096));
    }

    void itEqualsTheLibrarysOwnGatingAcrossSilences() {
        Random random(1);
        for (const int sampleRateHz : {8000, 44100, 96000, 192000}) {
            for (const int channels : {1, 2, 6}) {
                Samples samples;
                for (unsigned take = 0; take < 12; ++take) {
                    samples = joined({samples,
                                      whiteNoise(random.uniform(0.01, 1),
                                                 std::pow(10, random.uniform(-2, -0.5)), take),
                                      silence(random.uniform(0, 0.6) * channels)});
                }
                samples.resize(samples.size() / channels * channels);
                ebur128_state* state = ebur128_init(channels, sampleRateHz, EBUR128_MODE_I);
                ebur128_add_frames_float(state, samples.data(), samples.size() / channels);
                double expected = 0;
                ebur128_loudness_global(state, &expected);
                ebur128_destroy(&state);
                for (const size_t blockFrames : {61, 4096, 1 << 20}) {
                    QVERIFY(std::abs(*lufsOf(samples, sampleRateHz, channels, blockFrames) -
                                     expected) < 1e-4);
                }
            }
        }
    }
};

QTEST_APPLESS_MAIN(IntegratedLoudnessTest)
#include "IntegratedLoudnessTest.moc"
