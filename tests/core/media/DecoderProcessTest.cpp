#include "core/media/decoding/DecoderProcess.h"
#include "core/base/Cancelled.h"
#include "core/media/rendering/Render.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <thread>

namespace decoder_process_test {

using namespace sonomorph;
using namespace sonomorph::decoding;
using namespace sonomorph::testing;
using namespace std::chrono_literals;
namespace fs = std::filesystem;

class DecoderProcessTest : public QObject {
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
            const auto there = std::move(*openInDecoderProcess(files, {}));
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
        QCOMPARE(openInDecoderProcess(text, {}).failure().reason, openSound(text).failure().reason);
        const fs::path cut = writeFile(scratch_ / "cut.wav", readFile(tone_).substr(0, 5000));
        const auto source = std::move(*openInDecoderProcess(cut, {}));
        readFrames(*source);
        QVERIFY(!source->warning().empty());
        QCOMPARE(source->warning(), decode(cut).warning);
    }

    void aFileIsClosedWithItsSource() {
        auto source = std::move(*openInDecoderProcess(tone_, {}));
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
        const auto source =
            std::move(*openInDecoderProcess(tone_, {}, blow == Blow::Hang ? 2s : 30s));
        QCOMPARE(strikeReadersOf(tone_, blow), 1);
        QString reason;
        try {
            readFrames(*source);
        } catch (const DecoderLost& lost) {
            reason = lost.what();
        }
        QVERIFY2(reason.contains(cause), qPrintable(reason));
        QVERIFY(childProcesses().empty());
        QVERIFY(readFrames(**openInDecoderProcess(tone_, {})) == decode(tone_).samples);
    }

    void aHangIsLeftOnStop() {
        const std::stop_source stop;
        const auto source = std::move(*openInDecoderProcess(tone_, stop.get_token(), 24h));
        QCOMPARE(strikeReadersOf(tone_, Blow::Hang), 1);
        const std::jthread user([stop]() mutable {
            std::this_thread::sleep_for(50ms);
            stop.request_stop();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, readFrames(*source));
    }

    void aCrashFailsOneRenderAndLeavesNoFile() {
        REQUIRE_LINUX("to know which process reads a file");
        const fs::path fatal = writeSound(scratch_ / "fatal.wav", sine(200, 1));
        std::vector<bool> outcomes;
        rendering::renderClips(
            std::vector<rendering::Clip>{{fatal}, {tone_}}, {}, scratch_ / "renders",
            {.onResult =
                 [&](std::size_t /*place*/, const Result<rendering::Rendered>& result) {
                     outcomes.push_back(static_cast<bool>(result));
                 },
             .open =
                 [&](const SoundFiles& files) {
                     auto source = openInDecoderProcess(files, {});
                     if (files.path == fatal) {
                         strikeReadersOf(fatal, Blow::Crash);
                     }
                     return source;
                 }});
        QVERIFY(outcomes == std::vector({false, true}));
        QCOMPARE(contentsOf(scratch_ / "renders").size(), 1U);
    }
};

const Suite suite = suiteOf<DecoderProcessTest, QCoreApplication>();

} // namespace decoder_process_test

#include "DecoderProcessTest.moc"
