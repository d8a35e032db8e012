#include "core/media/decoding/OpenAudio.h"
#include "tests/app/RunCli.h"
#include "tests/support/SoundServer.h"
#include "tests/support/Suite.h"

#include <QElapsedTimer>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QTest>

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

namespace live_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::testing;

namespace {

constexpr int patienceMs = 60000;

std::string bytesOf(const Samples& samples) {
    return {reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof(float)};
}

/// A port on the loopback interface that the system has just found free.
QString freePort() {
    const int socket = ::socket(AF_INET, SOCK_DGRAM, 0);
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const bool isBound = ::bind(socket, reinterpret_cast<sockaddr*>(&address), size) == 0 &&
                         ::getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0;
    ::close(socket);
    if (!isBound) {
        throw std::runtime_error("no free port");
    }
    return QString::number(ntohs(address.sin_port));
}

/// Takes a process's output until it holds `text`.
QByteArray outputUntil(QProcess& process, const QByteArray& text) {
    QByteArray output;
    if (!QTest::qWaitFor([&] { return (output += process.readAllStandardOutput()).contains(text); },
                         patienceMs)) {
        throw std::runtime_error("never printed " + text.toStdString() +
                                 process.readAllStandardError().toStdString());
    }
    return output;
}

} // namespace

class LiveTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

    /// Runs `live` on raw bytes. `after` is what a shell does with its output.
    CliRun live(const std::string& input, const QString& options, const QString& after = {}) const {
        writeFile(scratch_ / "input.raw", input);
        return cli_(QProcess::splitCommand("live --input - " + options),
                    {"bash", "-o", "pipefail", "-c", R"("$@" < input.raw )" + after, "-"});
    }

    /// Runs `live` on the microphone until it has printed a frame, and then does something to it.
    CliRun interfere(const std::function<void(QProcess&)>& act) const {
        QProcess process;
        cli_.start(process, {"live", "--json"});
        outputUntil(process, "time_s");
        act(process);
        return Cli::finish(process);
    }

private slots:
    void initTestCase() { SoundServer::hideOthers(scratch_ / "no-server"); }

    void valuesEqualThoseOfAFile_data() {
        QTest::addColumn<int>("rate");
        QTest::addColumn<QString>("options");
        QTest::newRow("defaults") << 44100 << "";
        QTest::newRow("all, at 48 kHz") << 48000 << "--descriptors all --rate 48000";
        QTest::newRow("at 16 kHz") << 16000 << "--rate 16000";
    }
    void valuesEqualThoseOfAFile() {
        QFETCH(int, rate);
        QFETCH(QString, options);
        writeSound(scratch_ / "medley.wav", medley(rate), rate);
        const Result<std::unique_ptr<AudioSource>> source = openAudio(scratch_ / "medley.wav");
        Samples decoded(medley(rate).size());
        QCOMPARE((*source)->read(decoded), decoded.size());

        const QList<QJsonObject> ofFile = cli_.json("describe medley.wav --frames");
        const CliRun run = live(bytesOf(decoded), options + " --json");
        QCOMPARE(run.errors, "");
        const QList<QJsonObject> records = run.records();
        QCOMPARE(records.size(), ofFile.size());
        QVERIFY(records[5].size() >= 11 && std::abs(records[5]["f0_hz"].toDouble() - 220) < 1);
        for (qsizetype frame = 0; frame < records.size(); ++frame) {
            for (const QString& key : records[frame].keys()) {
                QVERIFY2(key.startsWith("spectral_peak") && records[frame][key].isArray() ||
                             records[frame][key] == ofFile[frame][key],
                         qPrintable(key + " of frame " + QString::number(frame)));
            }
        }
    }

    void settingsChangeTheFrames() {
        const std::string chord = bytesOf(mixed(sine(453, 0.5, 0.5), sine(2718, 0.5, 0.2)));
        const QJsonObject usual = live(chord, "--json").records()[10];
        QCOMPARE(usual["virtual_fundamental_midi"].toDouble(), 70);
        QVERIFY(usual["spectral_rolloff_hz"].toDouble() > 2600);
        QVERIFY(std::abs(usual["spectral_peaks_hz"][1].toDouble() - 2718) < 1);
        QVERIFY(std::abs(usual["spectral_peak_amplitudes"][1].toDouble() - 0.2) < 0.005);

        const QList<QJsonObject> set =
            live(chord, "--json --hop 10 --window 30 --rolloff 0.5 --division 0.5 --peaks 1")
                .records();
        QCOMPARE(set.size(), 50);
        QCOMPARE(set[20]["time_s"].toDouble(), 0.2);
        QCOMPARE(set[20]["virtual_fundamental_midi"].toDouble(), 69.5);
        QVERIFY(set[20]["spectral_rolloff_hz"].toDouble() < 500);
        QCOMPARE(set[20]["spectral_peaks_hz"].toArray().size(), 1);

        // A window of 10 ms holds less than two cycles of this tone.
        const std::string low = bytesOf(sine(100, 1.5));
        QVERIFY(live(low, "--json --descriptors all --window 10").records()[40]["f0_hz"].isNull());
        QCOMPARE(qRound(live(low, "--json --descriptors all --window 1000 --hop 700")
                            .records()[1]["f0_hz"]
                            .toDouble()),
                 100);

        const QList<QByteArray> table =
            live(chord, "--descriptors f0_hz,loudness").output.split('\n');
        QCOMPARE(table[0].simplified(), "time_s f0_hz loudness");
        QVERIFY(table[11].simplified().startsWith("0.200 453") &&
                table[11].size() == table[0].size());
    }

    void wrongCallsAndWrongInputAreNamed() {
        for (const auto& [options, cause] :
             std::initializer_list<std::pair<const char*, const char*>>{
                 {"--descriptors loudnes", "did you mean loudness"},
                 {"--descriptors peak_dbfs", "no frame descriptor"},
                 {"--hop 80", "--window"},
                 {"--rate 0", "--rate"},
                 {"--osc 9000", "HOST:PORT"},
                 {"--osc 127.0.0.1:70000", "HOST:PORT"},
                 {"--quiet", "--osc"},
                 {"--device x", "leave one"}}) {
            const CliRun run = live("", options);
            QVERIFY2(run.exitCode == 2 && run.errors.contains(cause) && run.output.isEmpty(),
                     options);
        }
        QCOMPARE(live("", "--json").output, "");

        Samples samples = sine(440, 0.2);
        samples[1000] = NAN;
        samples[1001] = INFINITY;
        samples[1002] = 3e38F;
        const CliRun run = live(bytesOf(samples) + "x", "--json --rate 48000");
        QCOMPARE(run.records().size(), 10);
        QVERIFY(run.records().back()["loudness"].isDouble());
        QVERIFY(run.errors.contains("2 samples were not finite") &&
                run.errors.contains("inside a sample"));
    }

    void eachFrameIsOneStampedBundle() {
        if (QStandardPaths::findExecutable("oscdump").isEmpty()) {
            QVERIFY2(!qEnvironmentVariableIsSet("CI"), "CI needs liblo-tools");
            QSKIP("liblo-tools is not installed");
        }
        const QString port = freePort();
        QProcess dump;
        dump.start("oscdump", {"-L", port});
        const auto mark = [&](const QString& address) {
            QProcess::execute("oscsend", {"127.0.0.1", port, address});
        };
        QVERIFY(QTest::qWaitFor(
            [&] {
                mark("/ready");
                return dump.waitForReadyRead(50);
            },
            patienceMs));

        const CliRun run =
            live(bytesOf(joined({harmonics(220, {0.3, 0.2}, 0.2), silence(0.2)})),
                 "--json --descriptors f0_hz,spectral_peaks_hz --osc 127.0.0.1:" + port);
        const double nowS = static_cast<double>(QDateTime::currentSecsSinceEpoch()) + 2'208'988'800;
        QByteArray output = outputUntil(dump, "time_s f 0.380000");
        mark("/done");
        output += outputUntil(dump, "/done");
        dump.terminate();
        dump.waitForFinished();

        QMap<double, QStringList> bundles;
        for (const QString& line : QString(output).split('\n').filter("/sonomorph/")) {
            const double stampS =
                line.left(8).toUInt(nullptr, 16) + line.mid(9, 8).toUInt(nullptr, 16) / 0x1p32;
            bundles[stampS] << line.mid(18).trimmed();
        }
        QCOMPARE(bundles.size(), 20);
        QVERIFY(std::abs(bundles.lastKey() - bundles.firstKey() - 0.38) < 1e-5);
        QVERIFY(std::abs(std::remainder(bundles.firstKey() - nowS, 0x1p32)) < 120);
        const QStringList sounding = bundles.values()[5];
        QCOMPARE(sounding.size(), 3);
        QCOMPARE(sounding[0], "/sonomorph/time_s f 0.100000");
        QCOMPARE(sounding[1].section(' ', 0, 1), "/sonomorph/f0_hz f");
        QVERIFY(std::abs(sounding[1].section(' ', 2).toDouble() -
                         run.records()[5]["f0_hz"].toDouble()) < 1e-4);
        QVERIFY(sounding[2].startsWith("/sonomorph/spectral_peaks_hz ff 2"));
        QCOMPARE(bundles.last()[1], "/sonomorph/f0_hz");
    }

    void aClosedPipeEndsTheRun() {
        const CliRun run = cli_({"live", "--input", "-"}, {"bash", "-o", "pipefail", "-c",
                                                           R"("$@" < /dev/zero | head -n 3)", "-"});
        QCOMPARE(run.exitCode, 0);
        QCOMPARE(run.output.count('\n'), 3);
        QVERIFY(run.errors.contains("closed the output"));
    }

    void aLateReaderLosesNothingAndAStalledOneIsToldHowMuch() {
        const std::string input = bytesOf(whiteNoise(20));
        const CliRun late = live(input, "--json", "| { sleep 0.5; cat; }");
        QCOMPARE(late.records().size(), 1000);
        QCOMPARE(late.errors, "");

        // This reader starts only once the program has given up on it.
        const CliRun stalled =
            live(input, "--json",
                 "2> log | { until grep -qs 'of 1000' log; do sleep 0.05; done; cat; }");
        const QString log = QString::fromStdString(readFile(scratch_ / "log"));
        const int dropped =
            QRegularExpression(R"(dropped (\d+) of 1000 records)").match(log).captured(1).toInt();
        QCOMPARE(stalled.exitCode, 0);
        QVERIFY(dropped > 0);
        QCOMPARE(stalled.records().size() + dropped, 1000);
    }

    void microphonesAreChosenHeardAndMissed() {
        CliRun run = cli_({"live"});
        QVERIFY(run.exitCode == 2 && run.errors.contains("no sound server") &&
                run.errors.count('\n') == 1 && run.output.isEmpty());
        REQUIRE_SOUND_SERVER();
        std::optional<SoundServer> server(std::in_place, scratch_.path());
        run = cli_({"live"});
        QVERIFY(run.exitCode == 2 && run.errors.contains("no microphone; plug one in"));

        server->plugIn("desk", "first");
        server->plugIn("boom", "second");
        SoundServer::control({"set-default-source", "desk"});
        QCOMPARE(cli_.json("live --list-devices").back()["name"], "boom");
        QVERIFY(cli_({"live", "--device", "lapel"}).errors.contains("no microphone 'lapel'"));

        // Where the default is a monitor, a microphone is taken in its place.
        SoundServer::control({"set-default-source", "second.monitor"});
        server->play(sine(440, 30), "first");
        QProcess unasked;
        cli_.start(unasked, {"live", "--json", "--descriptors", "virtual_fundamental_midi"});
        outputUntil(unasked, R"("virtual_fundamental_midi":69})");
        unasked.terminate();
        QVERIFY(Cli::finish(unasked).errors.isEmpty());
        SoundServer::control({"set-default-source", "desk"});

        QProcess process;
        cli_.start(process, {"live", "--json", "--device", "boom", "--descriptors",
                             "virtual_fundamental_midi"});
        server->play(sine(440, 30), "second");
        outputUntil(process, R"("virtual_fundamental_midi":69})");
        server->unplug("boom");
        run = Cli::finish(process);
        QVERIFY(run.exitCode == 2 && run.errors.contains("unplugged"));

        run = interfere([](QProcess& running) { running.terminate(); });
        QVERIFY(run.exitCode == -1 && run.errors.isEmpty());
        run = interfere([](QProcess&) { SoundServer::control({"suspend-sink", "first", "1"}); });
        QVERIFY(run.exitCode == 2 && run.errors.contains("stopped sending"));
        SoundServer::control({"suspend-sink", "first", "0"});
        run = interfere([&server](QProcess&) { server.reset(); });
        QVERIFY(run.exitCode == 2 && run.errors.contains("microphone"));
    }

    void aRecordingStaysWithItsMicrophone() {
        REQUIRE_SOUND_SERVER();
        const ScratchFolder folder;
        SoundServer server(folder.path());
        server.plugIn("desk", "first");
        server.plugIn("boom", "second");
        SoundServer::control({"set-default-source", "boom"});
        const QByteArray ownNote = R"("virtual_fundamental_midi":69})";
        server.play(sine(440, 30), "second");
        QProcess process;
        cli_.start(process, {"live", "--json", "--descriptors", "virtual_fundamental_midi"});
        outputUntil(process, ownNote);

        SoundServer::control({"set-default-source", "desk"});
        server.play(sine(220, 30), "second");
        outputUntil(process, R"("virtual_fundamental_midi":57})");

        // The server hands the stream to the other microphone, which hears a third note.
        server.play(sine(880, 30), "first");
        outputUntil(process, R"("virtual_fundamental_midi":null})");
        server.unplug("boom");
        const CliRun run = Cli::finish(process);
        QVERIFY(run.exitCode == 2 && run.errors.contains("unplugged"));
        QVERIFY(!run.output.contains(":81}"));
    }

    void aMonitorIsRecordedByNameOrDescription() {
        REQUIRE_SOUND_SERVER();
        const ScratchFolder folder;
        SoundServer server(folder.path());
        const QJsonObject listed{
            {"name", "second.monitor"}, {"kind", "monitor"}, {"description", "Monitor of second"}};
        QCOMPARE(cli_.json("live --list-devices").back(), listed);
        server.play(sine(440, 30), "second");
        for (const char* const device : {"second.monitor", "Monitor of second"}) {
            QProcess process;
            cli_.start(process, {"live", "--json", "--device", device, "--descriptors",
                                 "virtual_fundamental_midi"});
            outputUntil(process, R"("virtual_fundamental_midi":69})");
            process.terminate();
            QCOMPARE(Cli::finish(process).errors, "");
        }
    }

    void aFrozenServerIsGivenUp() {
        REQUIRE_SOUND_SERVER();
        const ScratchFolder folder;
        SoundServer server(folder.path());
        server.plugIn("desk", "first");
        QElapsedTimer timer;
        QProcess listing;
        QProcess opening;
        const CliRun reading = interfere([&](QProcess&) {
            server.setFrozen(true);
            timer.start();
            cli_.start(listing, {"live", "--list-devices"});
            cli_.start(opening, {"live"});
        });
        QVERIFY(reading.exitCode == 2 && reading.errors.contains("stopped sending"));
        for (QProcess* process : {&listing, &opening}) {
            const CliRun run = Cli::finish(*process);
            QVERIFY(run.exitCode == 2 && run.errors.contains("no sound server answers in time"));
        }
        // The server's own library would wait for half a minute.
        QVERIFY(timer.elapsed() < 15000);
    }
};

const Suite suite = suiteOf<LiveTest, QCoreApplication>();

} // namespace live_test

#include "LiveTest.moc"
