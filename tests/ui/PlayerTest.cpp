#include "core/decoding/OpenAudio.h"
#include "tests/support/SoundServer.h"
#include "tests/ui/Driver.h"
#include "ui/audio/Clip.h"
#include "ui/imitate/TakeView.h"
#include "ui/player/SoundView.h"

#include <QDrag>
#include <QMenu>
#include <QSignalSpy>
#include <QSlider>

#include <cstring>

using namespace sonomorph;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr int outputRateHz = 48000;

Samples readAll(const fs::path& path) {
    const Result<std::unique_ptr<AudioSource>> source = openAudio(path);
    PassageReader reader(**source, {0, 1000}, false);
    Samples samples;
    for (std::span<float> block = reader.next(); !block.empty(); block = reader.next()) {
        samples.insert(samples.end(), block.begin(), block.end());
    }
    return samples;
}

/// The left channel, without the silence around it.
Samples sounding(const Samples& stereo) {
    Samples left;
    for (std::size_t at = 0; at < stereo.size(); at += 2) {
        if (!left.empty() || std::abs(stereo[at]) > 1e-4F) {
            left.push_back(stereo[at]);
        }
    }
    while (!left.empty() && std::abs(left.back()) <= 1e-4F) {
        left.pop_back();
    }
    return left;
}

float peakOf(const Samples& samples) {
    float peak = 0;
    for (const float sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    return peak;
}

float largestStep(const Samples& samples) {
    float step = std::max(std::abs(samples.front()), std::abs(samples.back()));
    for (std::size_t at = 1; at < samples.size(); ++at) {
        step = std::max(step, std::abs(samples[at] - samples[at - 1]));
    }
    return step;
}

/// Where each period of a tone begins.
std::vector<std::size_t> periodStarts(const Samples& samples) {
    std::vector<std::size_t> starts;
    bool isHigh = false;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        if (!isHigh && samples[at] > 0.02F) {
            starts.push_back(at);
        }
        isHigh = samples[at] > 0.02F || (isHigh && samples[at] > -0.02F);
    }
    return starts;
}

/// Counting periods, unlike measuring time, is blind to the gaps that a busy machine leaves.
int periodsIn(const Samples& samples) {
    return static_cast<int>(periodStarts(samples).size());
}

/// The median pitch of the first or last dozen periods of a tone.
double pitchHz(const Samples& samples, bool atEnd = false) {
    const std::vector<std::size_t> starts = periodStarts(atEnd ? reversed(samples) : samples);
    std::vector<std::size_t> lengths;
    for (std::size_t at = 1; at < starts.size() && lengths.size() < 13; ++at) {
        lengths.push_back(starts[at] - starts[at - 1]);
    }
    std::ranges::sort(lengths);
    return outputRateHz / static_cast<double>(lengths.at(lengths.size() / 2));
}

bool isNear(double value, double expected, double share = 0.03) {
    if (std::abs(value - expected) > share * expected) {
        qWarning("%g is not near %g", value, expected);
        return false;
    }
    return true;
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

/// What arrives at an output from `act` on, until the window has stopped playing.
Samples record(Driver& driver, const std::function<void()>& act, const QString& output = "first") {
    QProcess recorder;
    recorder.start("parec", {"--device=" + output + ".monitor", "--format=float32le",
                             "--rate=48000", "--channels=2", "--latency-msec=20"});
    Driver::waitFor([&recorder] { return recorder.bytesAvailable() > 0; }, "the recorder");
    act();
    Driver::waitFor([&driver] { return !driver.window.transport().isPlaying(); }, "the end");
    const qint64 enough = recorder.bytesAvailable() + outputRateHz * 8 / 3;
    Driver::waitFor([&] { return recorder.bytesAvailable() > enough; }, "the output's buffer");
    const QByteArray bytes = recorder.readAll();
    recorder.terminate();
    recorder.waitForFinished();
    Samples stereo(static_cast<std::size_t>(bytes.size()) / sizeof(float));
    std::memcpy(stereo.data(), bytes.data(), stereo.size() * sizeof(float));
    return sounding(stereo);
}

/// Notes what a drag from the window carries, which goes nowhere without a desktop.
class DragWatch : public QObject {
public:
    DragWatch() { qApp->installEventFilter(this); }

    bool eventFilter(QObject* watched, QEvent* event) override {
        if (const auto* drag = qobject_cast<QDrag*>(watched);
            drag != nullptr && event->type() == QEvent::DeferredDelete) {
            urls = drag->mimeData()->urls();
        }
        return false;
    }

    QList<QUrl> urls;
};

} // namespace

class PlayerTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    std::optional<SoundServer> server_;

    Driver open() {
        return {scratch_ / "library.db",
                {scratch_ / "sounds"},
                {{"clipFolder", pathText(scratch_ / "clips")}}};
    }

    static void awaitOutputs(Driver& driver) {
        Driver::waitFor([&] { return driver.window.transport().playback().outputs().size() == 2; },
                        "the outputs");
        QVERIFY(!driver.find("noOutput").isVisible());
    }

private slots:
    void initTestCase() {
        qputenv("XDG_DATA_HOME", (scratch_ / "data").c_str());
        if (SoundServer::isInstalled()) {
            server_.emplace(scratch_.path());
        }
        writeSound(scratch_ / "sounds/steps.wav", joined({sine(400, 0.25), sine(800, 0.25)}));
        writeSound(scratch_ / "sounds/quiet.wav", sine(400, 0.5, 0.05));
        writeSound(scratch_ / "sounds/takes.wav",
                   joined({sine(100, 0.4), silence(1.2), sine(1500, 0.4), silence(0.1)}));
    }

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
        const Samples source = readAll(path);
        Passage passage{path, static_cast<double>(source.size()) / 96000, {0.25, 1.25}};
        const Result<fs::path> first = renderClip(passage, "Rain on tin", scratch_ / "rendered");
        const Result<fs::path> second = renderClip(passage, "Rain on tin", scratch_ / "rendered");
        QCOMPARE(first->filename(), "wide 0.25-1.25s.wav");
        QVERIFY(*first != *second);
        QCOMPARE((*openAudio(*first))->format(), (AudioFormat{48000, 2, 24, false, "WAV"}));
        QVERIFY(readFile(*first).find("Rain on tin") != std::string::npos);
        QVERIFY(readAll(*first) == Samples(source.begin() + 24000, source.begin() + 120000));

        passage.reversed = true;
        const Samples backwards = readAll(*renderClip(passage, "", scratch_ / "rendered"));
        QCOMPARE(backwards.size(), 96000);
        for (std::size_t at = 0; at < backwards.size(); ++at) {
            QCOMPARE(backwards[at], source[119998 - at / 2 * 2 + at % 2]);
        }
        passage.semitones = 12;
        QCOMPARE(readAll(*renderClip(passage, "", scratch_ / "rendered")).size(), 48000);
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

    void selectingPlaysTheSoundAsTheControlsSay() {
        REQUIRE_SOUND_SERVER();
        Driver driver = open();
        awaitOutputs(driver);
        Samples heard = record(driver, [&] { driver.select("steps"); });
        QVERIFY(isNear(periodsIn(heard), 300, 0.01));
        QVERIFY(isNear(peakOf(heard), 0.5));
        QVERIFY(isNear(pitchHz(heard), 400) && isNear(pitchHz(heard, true), 800));

        driver.press(Qt::Key_R);
        for (int step = 0; step < 12; ++step) {
            driver.press(Qt::Key_BracketLeft);
        }
        heard = record(driver, [&] { driver.press(Qt::Key_Space); });
        QVERIFY(isNear(pitchHz(heard), 400) && isNear(pitchHz(heard, true), 200));
        driver.press(Qt::Key_R);
        driver.press(Qt::Key_Backslash);

        driver.press(Qt::Key_N);
        driver.find<QMenu>("outputs").actions().at(2)->trigger();
        // A mono sine of this height has a loudness of -20 LUFS.
        QVERIFY(
            isNear(peakOf(record(driver, [&] { driver.select("quiet"); }, "second")), 0.153, 0.06));

        driver.press(Qt::Key_L);
        driver.press(Qt::Key_Space);
        double lastS = 0;
        Driver::waitFor(
            [&] { return std::exchange(lastS, driver.window.transport().positionS()) > lastS; },
            "the loop");
        QVERIFY(driver.window.transport().isPlaying());
        driver.press(Qt::Key_Escape);
        QVERIFY(!driver.window.transport().isPlaying());
    }

    void keysPlayFromTheSearchBoxAndSetTheVolume() {
        REQUIRE_SOUND_SERVER();
        Driver driver = open();
        awaitOutputs(driver);
        driver.press(Qt::Key_F, Qt::ControlModifier);
        driver.type("steps");
        QVERIFY(isNear(peakOf(record(driver, [&] { driver.press(Qt::Key_Down); })), 0.5));
        QVERIFY(isNear(periodsIn(record(driver, [&] { driver.press(Qt::Key_Space); })), 300, 0.01));
        QCOMPARE(driver.find<QLineEdit>("searchBox").text(), "steps");
        driver.press(Qt::Key_Return);
        driver.press(Qt::Key_Down, Qt::ControlModifier);
        QVERIFY(isNear(peakOf(record(driver, [&] { driver.press(Qt::Key_Space); })),
                       0.5 * std::pow(0.9, 3)));
    }

    void theWheelZoomsAndADoubleClickTakesAnEvent() {
        Driver driver = open();
        driver.select("takes");
        auto& view = driver.find<SoundView>("soundView");
        QTest::mouseDClick(&view, Qt::LeftButton, {}, {view.width() * 6 / 7, 40});
        driver.settle();
        QVERIFY(isNear(driver.window.transport().region().value().startS, 1.57));
        driver.turnWheel(view, {0, 40}, 5);
        QVERIFY(isNear(view.view().endS, 2.1 / 4));
        driver.turnWheel(view, {0, 40}, -10, Qt::ShiftModifier);
        QVERIFY(isNear(view.view().startS, 2.1 / 4));
    }

    void playingStartsAtTheMatchingEvent() {
        REQUIRE_SOUND_SERVER();
        Driver driver = open();
        awaitOutputs(driver);
        driver.drop(writeSound(scratch_ / "example.wav", sine(1500, 0.4)));
        QVERIFY(driver.cell("takes", Column::Wave).startsWith("Event 2 of 2"));
        QVERIFY(isNear(pitchHz(record(driver, [&] { driver.select("takes"); })), 1500));
        QVERIFY(driver.find<SoundView>("soundView").scene().curves.levelDb.at(0).timeS > 1.4);
        const Samples first = record(driver, [&] { driver.press(Qt::Key_Comma); });
        QVERIFY(isNear(pitchHz(first), 100) && isNear(pitchHz(first, true), 100));
    }

    void anImitationIsRecordedUnderstoodFoundAndReplayed() {
        REQUIRE_SOUND_SERVER();
        writeSound(scratch_ / "shapes/riser.wav", faded(glide(2000, 4000, 1.5), -25, 0));
        writeSound(scratch_ / "shapes/faller.wav", faded(glide(400, 200, 1.5), 0, -25));
        writeSound(scratch_ / "shapes/drone.wav", glide(200, 200, 1.5));
        Driver driver(scratch_ / "shapes.db", {scratch_ / "shapes"});
        awaitOutputs(driver);
        server_->plugIn("desk", "first");
        server_->plugIn("boom", "second");
        SoundServer::control({"set-default-source", "desk"});
        QMenu& microphones = driver.find<QMenu>("microphones");
        emit static_cast<QMenu*>(microphones.parent())->aboutToShow();
        driver.settle();
        QCOMPARE(microphones.actions().at(2)->text(), "boom");
        microphones.actions().at(2)->trigger();

        const TakeView& view = driver.find<TakeView>();
        const auto listen = [&] {
            QTest::mouseClick(&driver.find<QAbstractButton>("imitate"), Qt::LeftButton);
            Driver::waitFor(
                [&] { return view.curves().levelDb.size() > 10 || driver.window.isIdle(); },
                "the level curve");
            QCOMPARE(driver.label("failure"), "");
        };
        listen();
        server_->play(joined({faded(glide(200, 400, 1.5), -25, 0), silence(1)}), "second");
        Driver::waitFor([&] { return view.curves().melodyHz.size() > 10; }, "the pitch curve");
        QVERIFY(view.isVisible() && view.curves().melodyHz[5].value < 300);
        driver.settle();
        QCOMPARE(driver.names().front(), "riser");
        QVERIFY(driver.find("dynamic:ascending").accessibleDescription().contains("heard"));
        QVERIFY(driver.find("melodic:up").accessibleDescription().contains("heard"));
        QVERIFY(!driver.find("melodic:down").accessibleDescription().contains("heard"));
        QCOMPARE(driver.find<QSlider>("weight:timbre").value(), 0);
        driver.clickChip("heard", "ascending");
        QCOMPARE(driver.names(), QStringList{"riser"});

        driver.press(Qt::Key_L, Qt::ControlModifier);
        QVERIFY(!view.isVisible() &&
                !driver.find("melodic:up").accessibleDescription().contains("heard"));
        driver.press(Qt::Key_Left, Qt::AltModifier);
        const Samples replayed = record(driver, [&] {
            const QSignalSpy moves(&driver.window.transport(), &Transport::auditionMoved);
            driver.click("replayTake");
            Driver::waitFor(
                [&] { return !moves.empty() && !driver.window.transport().playback().positionS(); },
                "the take's end");
        });
        QVERIFY(isNear(pitchHz(replayed), 210, 0.1) && isNear(pitchHz(replayed, true), 395, 0.05));

        const Query before = driver.window.session().search.query();
        listen();
        driver.press(Qt::Key_Escape);
        QVERIFY(driver.label("failure").isEmpty());
        listen();
        driver.press(Qt::Key_I, Qt::ControlModifier);
        QVERIFY(driver.label("failure").contains("Nothing was heard"));
        listen();
        server_->unplug("boom");
        driver.settle();
        QVERIFY(driver.label("failure").contains("unplugged"));
        driver.click("imitate");
        QVERIFY(driver.label("failure").contains("no microphone 'boom'"));
        QVERIFY(driver.window.session().search.query() == before);
        QCOMPARE(std::distance(fs::directory_iterator(scratch_ / "data/sonomorph/takes"), {}), 1);
    }

    void steppingZoomsToASmallEventOfALongFile() {
        writeSound(scratch_ / "long/sparse.wav",
                   joined({sine(300, 0.3), silence(20), sine(900, 0.3)}));
        const Driver driver(scratch_ / "long.db", {scratch_ / "long"});
        driver.select("sparse");
        driver.press(Qt::Key_Comma);
        const TimeSpan view = driver.find<SoundView>("soundView").view();
        QVERIFY(view.startS > 15 && view.startS < 20.3 && view.endS > 20.5);
    }

    void aRegionIsDrawnZoomedCopiedAndDragged() {
        Driver driver = open();
        driver.click("autoPlay");
        driver.select("steps");
        QVERIFY(!driver.window.transport().isPlaying());
        auto& view = driver.find<SoundView>("soundView");
        QVERIFY(!view.scene().whole->picture.columns.empty());
        QVERIFY(!view.scene().curves.levelDb.empty() && !view.scene().curves.melodyHz.empty());
        const auto at = [&view](double share) { return QPoint(qRound(view.width() * share), 40); };
        driver.stroke(view, {at(0.2)});
        QVERIFY(isNear(driver.window.transport().positionS(), 0.1));

        driver.stroke(view, {at(0.6), at(0.7), at(0.8)});
        driver.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        const fs::path clip = scratch_ / "clips/steps 0.30-0.40s.wav";
        QCOMPARE(Driver::copiedFiles(), std::vector{clip});
        QVERIFY(isNear(periodsIn(readAll(clip)), 80));

        DragWatch watch;
        driver.stroke(view, {at(0.7), at(0.75)});
        QTRY_COMPARE(watch.urls, QList{urlOf(clip)});
        const QPoint row = driver.boxOf("steps").center();
        driver.stroke(*driver.list().viewport(), {row, row + QPoint(40, 0)});
        QTRY_COMPARE(watch.urls, QList{urlOf(scratch_ / "sounds/steps.wav")});

        driver.press(Qt::Key_Z);
        QVERIFY(isNear(view.scene().detail->picture.span.startS, 0.3));
        driver.click("likeRegion");
        QVERIFY(isNear(driver.window.session().search.query().like.at(0).region->endS, 0.4));
    }
};

QTEST_MAIN(PlayerTest)
#include "PlayerTest.moc"
