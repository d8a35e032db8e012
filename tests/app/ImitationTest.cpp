#include "core/analysis/live/Imitation.h"
#include "core/analysis/live/ImitationRecorder.h"
#include "core/signal/audio/MemorySource.h"
#include "core/training/LabelTable.h"
#include "tests/app/RunCli.h"
#include "tests/support/Imitations.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace imitation_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::live;
using namespace sonomorph::morphology;
using namespace sonomorph::training;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// How long the recorder listens to a stream, and how long its imitation is.
std::pair<double, double> secondsTaken(const Samples& stream) {
    ImitationRecorder recorder;
    std::size_t heard = 0;
    for (; heard + 441 <= stream.size() && !recorder.isOver(); heard += 441) {
        recorder.push(std::span(stream).subspan(heard, 441));
    }
    return {static_cast<double>(heard) / rateHz,
            static_cast<double>(recorder.imitation().size()) / rateHz};
}

} // namespace

class ImitationTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

private slots:
    void anImitationEndsOnSilenceAndIsTrimmed_data() {
        QTest::addColumn<Samples>("stream");
        QTest::addColumn<double>("listenedS");
        QTest::addColumn<double>("keptS");
        const Samples hum = harmonics(180, {0.2, 0.1}, 1.5);
        const auto inRoom = [](const Samples& sound) {
            return mixed(whiteNoise(12, 0.005), sound);
        };
        const Samples plain = inRoom(joined({silence(2), hum}));
        QTest::newRow("after a wait") << plain << 4.5 << 3.1;
        QTest::newRow("at a low gain") << faded(plain, -40, -40) << 4.5 << 3.1;
        QTest::newRow("from the first sample") << inRoom(hum) << 2.5 << 2.3;
        QTest::newRow("behind a noise gate") << joined({silence(2), hum, silence(5)}) << 4.5 << 3.1;
        QTest::newRow("a device that starts with zeros")
            << joined({silence(0.5), plain}) << 5.0 << 3.1;
        QTest::newRow("with a rest")
            << inRoom(joined({silence(1), hum, silence(0.7), hum})) << 5.7 << 5.3;
        QTest::newRow("the button's click")
            << inRoom(joined({sine(2000, 0.02), silence(2), hum})) << 4.5 << 3.1;
        QTest::newRow("only the room") << inRoom({}) << 10.0 << 0.0;
        QTest::newRow("a dead microphone") << silence(12) << 10.0 << 0.0;
        QTest::newRow("no end") << inRoom(joined({silence(1), sine(200, 32)})) << 30.0 << 29.8;
    }
    void anImitationEndsOnSilenceAndIsTrimmed() {
        QFETCH(Samples, stream);
        QFETCH(double, listenedS);
        QFETCH(double, keptS);
        const auto [listened, kept] = secondsTaken(stream);
        QVERIFY2(std::abs(listened - listenedS) < 0.1 && std::abs(kept - keptS) < 0.1,
                 qPrintable(QString("listened %1 s, kept %2 s").arg(listened).arg(kept)));
    }

    void asidesAreLeftOutOfAnImitationButSoftSyllablesAreNot() {
        const auto spans = [](const Samples& samples, double startS, double endS,
                              std::optional<TimeSpan> region = {}) {
            MemorySource source(samples, rateHz, 1);
            const TimeSpan span = analyseImitation(source, region)->part.span;
            QVERIFY2(std::abs(span.startS - startS) < 0.05 && std::abs(span.endS - endS) < 0.05,
                     qPrintable(QString("%1 to %2 s").arg(span.startS).arg(span.endS)));
        };
        const Samples room = whiteNoise(5, 0.003);
        const Samples beside = joined({silence(0.5), whiteNoise(0.3, 0.02), silence(0.2),
                                       sine(200, 1.5, 0.3), silence(0.4), sine(2000, 0.01)});
        spans(mixed(room, beside), 1, 2.5);
        spans(mixed(room, beside), 1, 2.5, TimeSpan{0.88, 2.62});
        spans(mixed(room, joined({silence(1), faded(repeated(sine(200, 0.1), 0.4, 6), -28, 0)})), 1,
              3.1);
        // Cut so close that there is no room to learn from.
        spans(faded(sine(200, 2), -20, 0), 0, 2);

        MemorySource speech(sine(200, 61), rateHz, 1);
        QVERIFY(analyseImitation(speech).failure().reason.find("minute") != std::string::npos);
    }

    /// SONOMORPH_IMITATIONS sets how many hums, and as many hisses, are tried for each shape.
    void imitationsFindSoundsOfTheirShape() {
        REQUIRE_SHARED();
        const int count = std::max(qEnvironmentVariableIntValue("SONOMORPH_IMITATIONS"), 2);
        const Result<std::vector<LabelledSound>> sounds =
            readLabelTables(std::array{sharedPath("sounds/shaped/labels.tsv")});
        std::map<fs::path, Labels> labels;
        for (const LabelledSound& sound : *sounds) {
            labels[sound.path.filename()] = sound.labels;
        }
        QCOMPARE(
            cli_({"scan", sharedPath("sounds/shaped").c_str(), "--library", "shaped.db"}).exitCode,
            0);
        std::uint64_t seed = 5000;
        const auto rightOfTopTen = [&](Profile profile, std::string_view name, bool isHiss) {
            Imitated shape{.isHiss = isHiss};
            *std::array{&shape.dynamic, &shape.melodic, &shape.iteration}.at(
                static_cast<std::size_t>(profile)) = name;
            writeSound(scratch_ / "voice.wav", imitation(shape, ++seed));
            int labelled = 0;
            int right = 0;
            for (const QJsonObject& result :
                 cli_.json("search --like voice.wav --imitation --library shaped.db --limit 200")) {
                const Labels& known =
                    labels.at(fs::path(result["path"].toString().toStdString()).filename());
                right +=
                    known.classes[profile] && labelled++ < 10 && known.is(profile, name) ? 1 : 0;
            }
            return right;
        };
        for (const Profile profile : imitatedProfiles) {
            for (const ProfileClass& shape : infoOf(profile).classes) {
                if (shape.name == "complex") {
                    continue; // It is no one shape to imitate.
                }
                std::array<int, 2> right{};
                for (int take = 0; take < 2 * count; ++take) {
                    right.at(take % 2) += rightOfTopTen(profile, shape.name, take % 2 == 1);
                }
                qInfo("%-9s %-20s hums %5.1f%%, hisses %5.1f%%",
                      std::string(infoOf(profile).name).c_str(), std::string(shape.name).c_str(),
                      10.0 * right[0] / count, 10.0 * right[1] / count);
                QVERIFY(std::ranges::min(right) >= 8 * count);
            }
        }
    }

    /// Nothing is fitted on these.
    void realVoicesFindWhatTheyImitate() {
        REQUIRE_SHARED();
        const fs::path folder = sharedPath("sounds/imitations");
        const Result<std::vector<LabelledSound>> voices =
            readLabelTables(std::array{folder / "labels.tsv"}, {"original"});
        const auto reciprocalRank = [&](const QString& options) -> double {
            double sum = 0;
            for (const LabelledSound& voice : *voices) {
                writeFile(scratch_ / "voice.ogg", readFile(voice.path));
                const auto results =
                    cli_.json("search --library real.db --limit 1000 --like voice.ogg" + options);
                const auto original = std::ranges::find_if(results, [&](const QJsonObject& result) {
                    return result["path"].toString().toStdString().ends_with(voice.cells[0]);
                });
                sum += 1.0 / static_cast<double>(original - results.begin() + 1);
            }
            return sum / static_cast<double>(voices->size());
        };
        for (const auto& [added, least] :
             {std::pair(folder / "originals", 0.56), std::pair(sharedPath("sounds/found"), 0.2)}) {
            QCOMPARE(cli_({"scan", added.c_str(), "--library", "real.db"}).exitCode, 0);
            const double imitated = reciprocalRank(" --imitation");
            const double plain = reciprocalRank("");
            qInfo("With %s: %.2f as an imitation, %.2f as an example", added.filename().c_str(),
                  imitated, plain);
            QVERIFY(imitated >= least && imitated > plain);
        }
    }

    void anImitationGoesByShapeAndNotByTimbre() {
        writeSound(scratch_ / "sounds/hiss up.wav",
                   imitation({"ascending", "up", "none", true}, 2));
        writeSound(scratch_ / "sounds/hum down.wav", imitation({"descending", "down"}, 1));
        writeSound(scratch_ / "voice.wav", imitation({"ascending", "up"}, 1));
        cli_.json("scan sounds");
        const auto best = [this](const QString& options) {
            return fs::path(cli_.json("search " + options).front()["path"].toString().toStdString())
                .stem();
        };
        QCOMPARE(best("--imitation --like voice.wav --save mine"), "hiss up");
        QCOMPARE(best("--saved mine"), "hiss up");
        QCOMPARE(best("--saved mine --weights timbre=1,dynamics=0,melody=0,rhythm=0"), "hum down");
        QCOMPARE(cli_({"search", "--imitation"}).exitCode, 2);
        writeSound(scratch_ / "mute.wav", silence(1));
        QVERIFY(cli_({"search", "--imitation", "--like", "mute.wav"}).errors.contains("is silent"));
    }
};

const Suite suite = suiteOf<ImitationTest, QCoreApplication>();

} // namespace imitation_test

#include "ImitationTest.moc"
