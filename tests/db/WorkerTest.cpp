#include "core/base/Cancelled.h"
#include "core/media/decoding/OpenSound.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/rendering/Render.h"
#include "db/scan/workers/RemoteFiles.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <future>
#include <thread>

namespace worker_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::decoding;
using audio::SoundFiles;
using namespace sonomorph::testing;
using namespace std::chrono_literals;
namespace fs = std::filesystem;

class WorkerTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    fs::path tone_ = writeSound(scratch_ / "tone.wav", sine(440, 5));

private slots:
    void givesWhatTheDecoderGivesInThisProcess() {
        const Samples noise = whiteNoise(4);
        const std::vector<fs::path> split{writeSound(scratch_ / "pair.L.wav", noise),
                                          writeSound(scratch_ / "pair.R.wav", sine(300, 4))};
        for (const SoundFiles& files :
             {SoundFiles(writeSound(scratch_ / (isLinux ? "caf\xe9.flac" : "café.flac"),
                                    Samples(noise.begin(), noise.begin() + 60000), 96000, 6)),
              SoundFiles(writeSound(scratch_ / "a.ogg", noise, 48000, 2)),
              SoundFiles(writeSound(scratch_ / "a.mp3", noise)), SoundFiles(split[1], split)}) {
            const auto here = std::move(*openSound(files));
            const auto there = std::move(*openInWorker(files, {}));
            QVERIFY(there->format() == here->format());
            QVERIFY(there->layout() == here->layout());
            QVERIFY(readFrames(*there) == readFrames(*here));
            std::vector<double> exact(600);
            std::vector<double> sent(600);
            here->seek(4321);
            there->seek(4321);
            exact.resize(here->readExactly(exact));
            QVERIFY(there->readExactly(sent) >= exact.size() && !exact.empty());
            QVERIFY(std::equal(exact.begin(), exact.end(), sent.begin()));
        }
        QCOMPARE(childProcesses().size(), 1U);
    }

    void passesOnRefusalsAndWarnings() {
        const fs::path text = writeFile(scratch_ / "text.wav", "no sound");
        QCOMPARE(openInWorker(text, {}).failure().reason, openSound(text).failure().reason);
        const fs::path cut = writeFile(scratch_ / "cut.wav", readFile(tone_).substr(0, 5000));
        const auto source = std::move(*openInWorker(cut, {}));
        readFrames(*source);
        QVERIFY(!source->warning().empty());
        QCOMPARE(source->warning(), decode(cut).warning);
    }

    void aFileIsClosedWithItsSource() {
        auto source = std::move(*openInWorker(tone_, {}));
        QCOMPARE(strikeReadersOf(tone_, Blow::None), 1);
        source.reset();
        QTRY_COMPARE(strikeReadersOf(tone_, Blow::None), 0);
    }

    void aCrashOrAHangCostsOneSound_data() {
        QTest::addColumn<Blow>("blow");
        QTest::addColumn<QString>("cause");
        QTest::newRow("crash") << Blow::Crash << "crashed";
        QTest::newRow("hang") << Blow::Hang << "stopped responding";
    }

    void aCrashOrAHangCostsOneSound() {
        QFETCH(const Blow, blow);
        QFETCH(const QString, cause);
        const auto source = std::move(*openInWorker(tone_, {}, blow == Blow::Hang ? 2s : 30s));
        QCOMPARE(strikeReadersOf(tone_, blow), 1);
        QString reason;
        try {
            readFrames(*source);
        } catch (const WorkerLost& lost) {
            reason = lost.what();
        }
        QVERIFY2(reason.contains(cause), qPrintable(reason));
        QVERIFY(childProcesses().empty());
        QVERIFY(readFrames(**openInWorker(tone_, {})) == decode(tone_).samples);
    }

    void aHangIsLeftOnStop() {
        const std::stop_source stop;
        const auto source = std::move(*openInWorker(tone_, stop.get_token(), 24h));
        QCOMPARE(strikeReadersOf(tone_, Blow::Hang), 1);
        const std::jthread user([stop]() mutable {
            std::this_thread::sleep_for(50ms);
            stop.request_stop();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, readFrames(*source));
    }

    void rendersAndMetadataAreThoseOfThisProcess() {
        const fs::path file =
            writeFile(scratch_ / "titled.wav",
                      wave(waveFormat() + chunk("LIST", "INFO" + chunk("INAM", "A door")) +
                           chunk("data", pcm16(whiteNoise(1)))));
        QVERIFY(*readMetadataInWorker(file) == metadata::readMetadata(file));
        rendering::RenderTask task{{{.files = file, .span = TimeSpan{0.1, 0.9}, .reversed = true},
                                    2,
                                    rendering::Fields{{"title", "Mine"}}},
                                   {.rateHz = 48000, .loudnessLufs = -23},
                                   scratch_ / "there.wav"};
        const Result<rendering::Rendered> there = renderInWorker(task, {});
        task.file = scratch_ / "here.wav";
        const Result<rendering::Rendered> here = rendering::render(task, {});
        QCOMPARE(there->gainDb, here->gainDb);
        QVERIFY(readFile(there->path) == readFile(here->path));
    }

    void aRenderThatCrashesOrIsStoppedLeavesNoFile() {
        REQUIRE_LINUX("to know which process reads a file");
        const fs::path endless = writeEndless(scratch_ / "endless.wav");
        const rendering::RenderTask task{
            {endless}, {.loudnessLufs = -23}, scratch_ / "renders/a.wav"};
        for (const Blow blow : {Blow::Crash, Blow::None}) {
            std::stop_source stop;
            std::future<bool> succeeds = std::async(std::launch::async, [&] {
                return static_cast<bool>(renderInWorker(task, stop.get_token()));
            });
            QTRY_COMPARE(strikeReadersOf(endless, Blow::None), 1);
            if (blow == Blow::Crash) {
                strikeReadersOf(endless, blow);
                QVERIFY(!succeeds.get());
            } else {
                stop.request_stop();
                QVERIFY_THROWS_EXCEPTION(Cancelled, succeeds.get());
            }
            QVERIFY(!fs::exists(task.file));
        }
    }
};

const Suite suite = suiteOf<WorkerTest, QCoreApplication>();

} // namespace worker_test

#include "WorkerTest.moc"
