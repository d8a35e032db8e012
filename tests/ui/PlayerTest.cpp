#include "core/signal/dsp/VectorMath.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/SoundServer.h"
#include "tests/support/Suite.h"
#include "tests/ui/Driver.h"
#include "tests/ui/Listening.h"
#include "ui/imitate/ImitationView.h"
#include "ui/player/SoundView.h"
#include "ui/query/ClassButton.h"

#include <QApplication>
#include <QComboBox>
#include <QDrag>
#include <QMenu>
#include <QSignalSpy>
#include <QSlider>

#include <cstring>

namespace player_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::dsp;
using namespace sonomorph::ui;
using namespace sonomorph::testing;

namespace fs = std::filesystem;

namespace {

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

    void whatReachesTheDeviceIsWhatIsCopied() {
        REQUIRE_SOUND_SERVER();
        const ScratchFolder folder;
        // In floats, since a render in integers gets dither.
        const Samples drone = sine(97, 1, 0.5, outputRateHz);
        writeFile(
            folder / "sounds/drone.wav",
            wave(waveFormat(1, outputRateHz, 32, 3) +
                 chunk("data", {reinterpret_cast<const char*>(drone.data()), 4 * drone.size()})));
        Driver driver{folder / "library.db",
                      {folder / "sounds"},
                      {{"clipFolder", pathText(folder / "clips")}}};
        awaitOutputs(driver);
        driver.click("autoPlay");
        driver.select("drone");
        driver.window.transport().setRegion(TimeSpan{0.31, 0.35});
        driver.press(Qt::Key_R);
        driver.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        const Samples copied = decode(Driver::copiedFiles().at(0)).samples;
        const Samples expected = sounding(interleaved({copied, copied}));
        QVERIFY(expected.size() > 1900 && std::abs(expected.back()) < 0.01F);
        // On a busy machine the sound server itself may leave a gap.
        bool isSame = false;
        for (int attempt = 0; attempt < 4 && !isSame; ++attempt) {
            isSame = record(driver, [&] { driver.window.transport().playFromStart(); }) == expected;
        }
        QVERIFY(isSame);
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
        driver.press(Qt::Key_Down, Qt::ControlModifier);
        QVERIFY(isNear(peakOf(record(driver, [&] { driver.press(Qt::Key_Space); })),
                       0.5 * std::pow(0.9, 3)));
    }

    void anIconPlaysItsExampleWithoutBeingChosenAndSpacePlaysTheFirstResult() {
        REQUIRE_SOUND_SERVER();
        Driver driver = open();
        awaitOutputs(driver);
        const QSignalSpy moves(&driver.window.transport(), &Transport::auditionMoved);
        const auto hear = [&](const std::function<void()>& start) {
            return record(driver, [&] {
                start();
                Driver::waitFor(
                    [&] {
                        return !moves.empty() && !moves.back()[0].value<std::optional<double>>();
                    },
                    "the example's end");
            });
        };
        auto& falling = driver.find<ClassButton>("melodic:down");
        Samples heard = hear(
            [&] { QTest::mouseClick(&falling, Qt::LeftButton, {}, falling.playMark().center()); });
        QVERIFY(pitchHz(heard) > 2 * pitchHz(heard, true));
        heard = hear([&] { QTest::keyClick(&driver.find("melodic:up"), Qt::Key_Return); });
        QVERIFY(2 * pitchHz(heard) < pitchHz(heard, true));
        QCOMPARE(driver.names().size(), 3);

        driver.press(Qt::Key_A);
        QVERIFY(isNear(peakOf(record(driver, [&] { driver.press(Qt::Key_Space); })), 0.05));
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
        driver.choose("preferences");
        auto& microphones = driver.find<QComboBox>("microphone");
        QCOMPARE(microphones.itemText(2), "boom");
        QVERIFY(microphones.itemText(3).endsWith("(what it plays)"));
        QTest::keyClicks(&microphones, "b");
        driver.click("closePreferences");
        driver.activate();

        const ImitationView& view = driver.find<ImitationView>();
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
        QCOMPARE(driver.find<QSlider>("weight:pitch").value(), 0);
        driver.clickChip("heard", "Louder");
        QCOMPARE(driver.names(), QStringList{"riser"});

        driver.press(Qt::Key_L, Qt::ControlModifier);
        QVERIFY(!view.isVisible() &&
                !driver.find("melodic:up").accessibleDescription().contains("heard"));
        driver.press(Qt::Key_Left, Qt::AltModifier);
        const Samples replayed = record(driver, [&] {
            const QSignalSpy moves(&driver.window.transport(), &Transport::auditionMoved);
            driver.click("replayImitation");
            Driver::waitFor(
                [&] { return !moves.empty() && !driver.window.transport().playback().positionS(); },
                "the imitation's end");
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
        QCOMPARE(std::distance(fs::directory_iterator(scratch_ / "data/sonomorph/imitations"), {}),
                 1);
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
        QVERIFY(isNear(periodsIn(decode(clip).samples), 80));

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

const Suite suite = suiteOf<PlayerTest, QApplication>();

} // namespace player_test

#include "PlayerTest.moc"
