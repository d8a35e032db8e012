#include "core/signal/audio/IntegratedLoudness.h"

#include "tests/support/Signals.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace integrated_loudness_test {

using namespace sonomorph;
using namespace sonomorph::testing;

namespace {

std::optional<float> lufsOf(std::span<const float> samples, int sampleRateHz, int channels,
                            size_t blockFrames) {
    audio::IntegratedLoudness loudness(sampleRateHz, audio::usualLayout(channels));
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

    /// By ITU-R BS.1770, the LFE is left out and the surrounds weigh 1.5 dB more.
    void channelsCountByTheirPlace() {
        const auto onlyIn = [](size_t channel) {
            const Samples tone = toneAt(-20, 1);
            Samples frames(6 * tone.size());
            for (size_t frame = 0; frame < tone.size(); ++frame) {
                frames[6 * frame + channel] = tone[frame];
            }
            return lufsOf(frames, 48000, 6, 61);
        };
        QVERIFY(std::abs(*onlyIn(2) + 23.01) < 0.02);
        QVERIFY(!onlyIn(3));
        QVERIFY(std::abs(*onlyIn(4) - *onlyIn(0) - 1.49) < 0.01);
    }
};

const Suite suite = suiteOf<IntegratedLoudnessTest>();

} // namespace integrated_loudness_test

#include "IntegratedLoudnessTest.moc"
