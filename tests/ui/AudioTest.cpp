#include "core/media/rendering/Render.h"
#include "core/signal/dsp/VectorMath.h"
#include "db/engine/Clips.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"
#include "tests/ui/Listening.h"
#include "ui/audio/Mixer.h"
#include "ui/audio/Picture.h"

#include <QTest>
#include <QThread>
#include <cstdlib>
#include <random>

namespace {
thread_local std::size_t allocationsOfThread = 0;
}

// A sanitizer has an operator of its own, and the count then stays at 0.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocationsOfThread;
    return std::malloc(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}
#endif

namespace audio_test {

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

/// Takes from the mixer as a device would, until the cue is over or has got to `untilS`. No pull
/// may allocate.
void pullInto(Samples& stereo, Mixer& mixer, double untilS = INFINITY) {
    std::array<float, 2 * 300> block{};
    for (bool isOver = false; !isOver;) {
        const std::optional<double> positionS = mixer.state().positionS;
        isOver = !positionS || *positionS >= untilS;
        const std::size_t allocations = allocationsOfThread;
        mixer.pull(block);
        QCOMPARE(allocationsOfThread, allocations);
        stereo.insert(stereo.end(), block.begin(), block.end());
        QThread::usleep(200);
    }
}

Samples played(const Cue& cue) {
    Mixer mixer;
    mixer.play(cue);
    Samples stereo;
    pullInto(stereo, mixer);
    return stereo;
}

/// The left or the right of what sounds.
Samples sideOf(Samples stereo, std::size_t side) {
    for (std::size_t at = 0; at < stereo.size(); at += 2) {
        stereo[at + 1 - side] = stereo[at + side];
    }
    return sounding(stereo);
}

std::size_t rowOf(double hz) {
    return static_cast<std::size_t>(Picture::rows * std::log(hz / Picture::lowestHz) /
                                    std::log(Picture::highestHz / Picture::lowestHz));
}

} // namespace

/// The mixer and pictures, with no window and no device.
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
        mixer.play({{path}, 0.3});
        Samples stereo;
        pullInto(stereo, mixer);
        const Samples heard = sounding(stereo);
        QVERIFY(isNear(pitchHz(heard), 200));
        QCOMPARE(periodsIn(heard), 60);
        QVERIFY(peakOf(heard) > 0.9F && peakOf(heard) <= 1);
        QVERIFY(largestStep(heard) < 0.05F);
    }

    void cutsSwitchesLoopsAndStopsDoNotClick() {
        // The cuts fall on crests, where a click would be a step of 0.8.
        const fs::path path = writeSound(scratch_ / "low.wav", sine(100, 2, 0.8));
        Mixer mixer;
        Samples stereo;
        mixer.play({{path}, 2, 0.5025});
        pullInto(stereo, mixer, 0.6);
        mixer.setVolume(0.5F);
        pullInto(stereo, mixer, 0.7);
        chain::Clip region{path, TimeSpan{1.0025, 1.0575}};
        db::fadeCuts(region, 2);
        mixer.play({region, 2, 1.0025, true});
        for (int pass = 0; pass < 4; ++pass) {
            pullInto(stereo, mixer, 1.04);
        }
        QVERIFY(mixer.state().positionS);
        mixer.stop();
        pullInto(stereo, mixer);
        QVERIFY(peakOf(stereo) > 0.79F);
        QVERIFY(largestStep(sounding(stereo)) < 0.02F);
    }

    /// The clips are shorter than what is fed before playing starts, so no underrun can come
    /// between.
    void playbackIsTheRenderSampleForSample() {
        const fs::path wide =
            writeSound(scratch_ / "noise.flac",
                       interleaved({whiteNoise(1, 0.1, 1), whiteNoise(1, 0.1, 2), sine(90, 1, 0.2),
                                    whiteNoise(1, 0.1, 3), sine(700, 1, 0.1)}),
                       rateHz, 5);
        const fs::path fullScale =
            writeSound(scratch_ / "full.wav", sine(1000, 1, 1, 48000), 48000);
        std::mt19937 random(1);
        for (int round = 0; round < 24; ++round) {
            const double startS = double(random() % 900) / 1000;
            chain::Clip clip{.files = round % 4 == 0 ? fullScale : wide,
                             .span = TimeSpan{startS, std::min(startS + 0.11, 1.0)},
                             .reversed = round % 3 == 0};
            if (clip.files.path == wide) {
                clip.channels = round % 5 == 0 ? std::vector<std::size_t>{2, 4} : clip.channels;
                clip.semitones = double(random() % 3) * 5 - 5;
                clip.gainDb = -double(random() % 12);
            }
            db::fadeCuts(clip, 1);
            const Samples rendered = decode(rendering::render({{clip},
                                                               {.fold = chain::Fold::Stereo,
                                                                .rateHz = outputRateHz,
                                                                .depth = rendering::Depth::Float32},
                                                               scratch_ / "out/render.wav",
                                                               "render"},
                                                              {})
                                                ->path)
                                         .samples;
            const Samples heard = played({clip, 1, clip.reversed ? clip.span->endS : startS});
            QVERIFY2(rendered.size() > 5000 && !std::ranges::search(heard, rendered).empty(),
                     qPrintable(QString::number(round)));
        }
    }

    void aLoopIsItsRenderOverAndOver() {
        chain::Clip clip{writeSound(scratch_ / "drone.wav", sine(97, 1, 0.8, 48000), 48000),
                         TimeSpan{0.31, 0.34}};
        db::fadeCuts(clip, 1);
        const Samples once = decode(rendering::render({{clip},
                                                       {.fold = chain::Fold::Stereo,
                                                        .depth = rendering::Depth::Float32},
                                                       scratch_ / "out/loop.wav"},
                                                      {})
                                        ->path)
                                 .samples;
        Mixer mixer;
        mixer.play({clip, 1, 0.31, true});
        Samples heard;
        for (int pass = 0; pass < 200; ++pass) {
            pullInto(heard, mixer, pass == 0 ? 0.311 : 0);
        }
        const Samples thrice = joined({once, once, once});
        QVERIFY(!std::ranges::search(heard, thrice).empty());
        QVERIFY(largestStep(sideOf(thrice, 0)) < 0.02F);
    }

    void aFileThatHasGoneIsReported() {
        Mixer mixer;
        mixer.play({{scratch_ / "gone.wav"}, 1});
        QTRY_VERIFY(!mixer.state().failure.empty());
        QVERIFY(!mixer.state().positionS);
    }

    void aDecoderThatCrashesOrHangsEndsOnlyItsSound() {
        const ScratchFolder folder;
        const fs::path fatal = writeSound(folder / "fatal.wav", sine(400, 20));
        const Cue sound{{writeSound(folder / "tone.wav", sine(1000, 0.2))}, 0.2};
        Mixer mixer;
        for (const Blow blow : {Blow::Crash, Blow::Hang}) {
            Samples stereo;
            mixer.play({{fatal}, 20});
            pullInto(stereo, mixer, 0.1);
            QCOMPARE(strikeReadersOf(fatal, blow), 1);
            pullInto(stereo, mixer, blow == Blow::Hang ? 0.6 : INFINITY);
            QCOMPARE(mixer.state().failure.starts_with("the decoder crashed"), blow == Blow::Crash);
            mixer.play(sound);
            stereo.clear();
            pullInto(stereo, mixer);
            QVERIFY(mixer.state().failure.empty());
            QVERIFY(isNear(pitchHz(sounding(stereo), true), 1000));
        }
    }

    void soloedChannelsAreHeardAloneAndSplitFilesTogether() {
        const Samples low = sine(200, 0.3, 0.5);
        const Samples high = sine(1000, 0.3, 0.25);
        const Samples none = silence(0.3);
        const fs::path wide = writeSound(scratch_ / "wide.wav",
                                         interleaved({low, low, none, none, high, low}), rateHz, 6);
        const Samples surround = played({{.files = wide, .channels = {4}}, 0.3});
        QVERIFY(isNear(pitchHz(sideOf(surround, 0)), 1000) && isNear(peakOf(surround), 0.25));
        QCOMPARE(sideOf(surround, 0), sideOf(surround, 1));

        const std::vector<fs::path> pair{writeSound(scratch_ / "pair.L.wav", low),
                                         writeSound(scratch_ / "pair.R.wav", high)};
        const Samples both = played({{{pair[1], pair}}, 0.3});
        QVERIFY(isNear(pitchHz(sideOf(both, 0)), 200) && isNear(pitchHz(sideOf(both, 1)), 1000));
    }

    void midSideAndAmbisonicsAreDecoded_data() {
        QTest::addColumn<QStringList>("names");
        QTest::addColumn<QList<double>>("amplitudes");
        QTest::newRow("mid-side") << QStringList{"M", "S"} << QList{0.3, 0.3};
        QTest::newRow("B-format") << QStringList{"W", "X", "Y", "Z"} << QList{0.2, 0.0, 0.283, 0.0};
    }
    void midSideAndAmbisonicsAreDecoded() {
        QFETCH(QStringList, names);
        QFETCH(QList<double>, amplitudes);
        std::vector<Samples> channels;
        std::string tracks;
        for (const double amplitude : amplitudes) {
            const std::string name = names[std::ssize(channels)].toStdString();
            tracks += "<TRACK><NAME>" + name + "</NAME></TRACK>";
            channels.push_back(sine(200, 0.3, amplitude));
        }
        const fs::path path = writeFile(
            scratch_ / "left.wav",
            wave(waveFormat(int(channels.size())) +
                 chunk("iXML", "<BWFXML><TRACK_LIST>" + tracks + "</TRACK_LIST></BWFXML>") +
                 chunk("data", pcm16(interleaved(channels)))));
        const Samples stereo = played({{path}, 0.3});
        QVERIFY(peakOf(sideOf(stereo, 0)) > 0.2F);
        QVERIFY(peakOf(sideOf(stereo, 1)) < 0.01F);
    }

    void thePictureHasALaneForEachChannelAndTheSpectrumOfAllThatAreHeard() {
        const fs::path path =
            writeSound(scratch_ / "three.wav",
                       interleaved({sine(200, 1, 0.5), sine(3000, 1, 0.4), silence(1)}), rateHz, 3);
        const Picture all = *takePicture(path, {0.2, 0.8}, {}, 50, {});
        const Picture second = *takePicture(path, {0.2, 0.8}, {1}, 50, {});
        for (std::size_t at = 5; at < 45; ++at) {
            QVERIFY(all.columns[at].levels[rowOf(200)] > 200 &&
                    all.columns[at].levels[rowOf(3000)] > 200);
            QVERIFY(second.columns[at].levels[rowOf(200)] < 120 &&
                    second.columns[at].levels[rowOf(3000)] > 200);
        }
        const std::vector<Picture::Extremes>& lanes = second.columns[25].lanes;
        QVERIFY(isNear(lanes.at(0).high, 0.5) && isNear(lanes.at(1).high, 0.4) &&
                lanes.at(2).high == 0);
    }

    void thePictureShowsAToneEvenIfItsChannelsCancel() {
        const fs::path path =
            writeSound(scratch_ / "opposed.wav",
                       interleaved({sine(1000, 1, 0.5), sine(1000, 1, -0.5)}), rateHz, 2);
        const Result<Picture> picture = takePicture(path, {0.2, 1}, {}, 100, {});
        const Picture::Column& column = picture->columns.at(50);
        QVERIFY(isNear(column.lanes[0].high, 0.5) && isNear(-column.lanes[1].low, 0.5));
        const double row = std::ranges::max_element(column.levels) - column.levels.begin() + 0.5;
        QVERIFY(isNear(Picture::lowestHz *
                           std::pow(Picture::highestHz / Picture::lowestHz, row / Picture::rows),
                       1000, 0.05));
        QVERIFY(isNear(std::ranges::max(column.levels), 255 - 12, 0.01));
    }
};

const Suite suite = suiteOf<AudioTest, QCoreApplication>();

} // namespace audio_test

#include "AudioTest.moc"
