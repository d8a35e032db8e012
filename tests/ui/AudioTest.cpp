#include "core/dsp/VectorMath.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/ui/Listening.h"
#include "ui/audio/Clip.h"
#include "ui/audio/Mixer.h"
#include "ui/audio/Picture.h"

#include <QTest>
#include <QThread>

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::dsp;
using namespace sonomorph::ui;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

float largestStep(const Samples& samples) {
    float step = std::max(std::abs(samples.front()), std::abs(samples.back()));
    for (std::size_t at = 1; at < samples.size(); ++at) {
        step = std::max(step, std::abs(samples[at] - samples[at - 1]));
    }
    return step;
}

/// Takes from the mixer as a device would, until the cue is over or has got to `untilS`.
void pullInto(Samples& stereo, Mixer& mixer, double untilS = INFINITY) {
    std::array<float, 2 * 300> block{};
    for (bool isOver = false; !isOver;) {
        const std::optional<double> positionS = mixer.state().positionS;
        isOver = !positionS || *positionS >= untilS;
        mixer.pull(block);
        stereo.insert(stereo.end(), block.begin(), block.end());
        QThread::usleep(200);
    }
}

} // namespace

/// The mixer, clips and pictures, with no window and no device.
class AudioTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;

private slots:
    void anyRateAndChannelCountPlaysWithoutOvers_data() {
        QTest::addColumn<int>("rate");
        QTest::addColumn<int>("channels");
        QTest::newRow("8 kHz mono") << 8000 << 1;
        QTest::newRow("96 kHz 5.1") << 96000 << 6;
        QTest::newRow("192 kHz, 16 channels") << 192000 << 16;
    }
    void anyRateAndChannelCountPlaysWithoutOvers() {
        QFETCH(int, rate);
        QFETCH(int, channels);
        const fs::path path = writeSound(
            scratch_ / "loud.wav", interleaved(std::vector(channels, sine(200, 0.3, 0.999, rate))),
            rate, channels);
        Mixer mixer;
        mixer.play({{path, 0.3, {0, 0.3}}});
        Samples stereo;
        pullInto(stereo, mixer);
        const Samples heard = sounding(stereo);
        QVERIFY(isNear(pitchHz(heard), 200));
        QCOMPARE(periodsIn(heard), 60);
        QVERIFY(peakOf(heard) > 0.9F && peakOf(heard) < 1);
        QVERIFY(largestStep(heard) < 0.05F);
    }

    void cutsSwitchesLoopsAndStopsDoNotClick() {
        // The cuts fall on crests, where a click would be a step of 0.8.
        const fs::path path = writeSound(scratch_ / "low.wav", sine(100, 2, 0.8));
        Mixer mixer;
        Samples stereo;
        mixer.play({{path, 2, {0, 2}}, 0.5025});
        pullInto(stereo, mixer, 0.6);
        mixer.setVolume(0.5F);
        pullInto(stereo, mixer, 0.7);
        mixer.play({{path, 2, {1.0025, 1.0575}}, 1.0025, true});
        for (int pass = 0; pass < 4; ++pass) {
            pullInto(stereo, mixer, 1.04);
        }
        QVERIFY(mixer.state().positionS);
        mixer.stop();
        pullInto(stereo, mixer);
        QVERIFY(peakOf(stereo) > 0.79F);
        QVERIFY(largestStep(sounding(stereo)) < 0.02F);
    }

    void aFileThatHasGoneIsReported() {
        Mixer mixer;
        mixer.play({{scratch_ / "gone.wav", 1, {0, 1}}});
        QTRY_VERIFY(!mixer.state().failure.empty());
        QVERIFY(!mixer.state().positionS);
    }

    void clipsKeepTheFormatAndOverwriteNothing() {
        const fs::path path =
            writeSound(scratch_ / "wide.flac",
                       interleaved({whiteNoise(2, 0.1, 1), whiteNoise(2, 0.1, 2)}), 48000, 2);
        const Samples source = decode(path).samples;
        Passage passage{path, static_cast<double>(source.size()) / 96000, {0.25, 1.25}};
        const Result<fs::path> first = renderClip(passage, "Rain on tin", scratch_ / "rendered");
        const Result<fs::path> second = renderClip(passage, "Rain on tin", scratch_ / "rendered");
        QCOMPARE(first->filename(), "wide 0.25-1.25s.wav");
        QVERIFY(*first != *second);
        QCOMPARE(decode(*first).format, (AudioFormat{48000, 2, 24, false, "WAV"}));
        QVERIFY(readFile(*first).find("Rain on tin") != std::string::npos);
        QVERIFY(decode(*first).samples == Samples(source.begin() + 24000, source.begin() + 120000));

        passage.reversed = true;
        const Samples backwards = decode(*renderClip(passage, "", scratch_ / "rendered")).samples;
        QCOMPARE(backwards.size(), 96000);
        for (std::size_t at = 0; at < backwards.size(); ++at) {
            QCOMPARE(backwards[at], source[119998 - at / 2 * 2 + at % 2]);
        }
        passage.semitones = 12;
        QCOMPARE(decode(*renderClip(passage, "", scratch_ / "rendered")).samples.size(), 48000);
        QVERIFY(!renderClip(passage, "", path / "not a folder"));
    }

    void thePictureShowsAToneEvenIfItsChannelsCancel() {
        const fs::path path =
            writeSound(scratch_ / "opposed.wav",
                       interleaved({sine(1000, 1, 0.5), sine(1000, 1, -0.5)}), rateHz, 2);
        const Result<Picture> picture = takePicture(path, {0.2, 1}, 100, {});
        const Picture::Column& column = picture->columns.at(50);
        QVERIFY(isNear(column.high, 0.5) && isNear(-column.low, 0.5));
        const double row = std::ranges::max_element(column.levels) - column.levels.begin() + 0.5;
        QVERIFY(isNear(Picture::lowestHz *
                           std::pow(Picture::highestHz / Picture::lowestHz, row / Picture::rows),
                       1000, 0.05));
        QVERIFY(isNear(std::ranges::max(column.levels), 255 - 12, 0.01));
    }
};

QTEST_GUILESS_MAIN(AudioTest)
#include "AudioTest.moc"
