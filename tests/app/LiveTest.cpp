#include "core/audio/MemorySource.h"
#include "core/decoding/OpenAudio.h"
#include "core/live/Imitation.h"
#include "core/live/LiveRecord.h"
#include "core/live/TakeRecorder.h"
#include "core/training/LabelTable.h"
#include "tests/app/RunCli.h"
#include "tests/support/Imitations.h"
#include "tests/support/SoundServer.h"

#include <QRegularExpression>
#include <QStandardPaths>
#include <QTest>

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

using namespace sonomorph;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr int patienceMs = 60000;

thread_local std::size_t allocations = 0;

/// Tones, noise, digital silence and an offset, in values that a 16-bit file holds exactly.
Samples medley(int sampleRateHz) {
    Samples samples =
        joined({harmonics(220, {0.3, 0.2, 0.1}, 0.3, sampleRateHz), silence(0.15), whiteNoise(0.2),
                shaped(glide(300, 900, 0.3), [](double) { return 0.5; })});
    for (float& sample : samples) {
        sample = sample == 0 ? 0 : std::round((sample + 0.01F) * 32768) / 32768;
    }
    return samples;
}

std::string bytesOf(const Samples& samples) {
    return {reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof(float)};
}

/// Each frame's values for the given names, with the stream cut into pieces of one size.
std::vector<std::vector<float>>
valuesOf(const Samples& samples, std::span<const std::string_view> names, std::size_t piece) {
    LiveRecord record(names, 8);
    std::vector<std::vector<float>> values;
    LiveAnalyser analyser({.frame = {.stages = record.stages()}}, [&](const LiveFrame& frame) {
        record.fill(frame);
        for (const LiveRecord::Field& field : record.fields()) {
            values.push_back(field.values);
        }
    });
    for (std::size_t first = 0; first < samples.size(); first += piece) {
        analyser.push(std::span(samples).subspan(first, std::min(piece, samples.size() - first)));
    }
    analyser.finish();
    return values;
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

/// How long the recorder listens to a stream, and how long its take is.
std::pair<double, double> secondsTaken(const Samples& stream) {
    TakeRecorder recorder;
    std::size_t heard = 0;
    for (; heard + 441 <= stream.size() && !recorder.isOver(); heard += 441) {
        recorder.push(std::span(stream).subspan(heard, 441));
    }
    return {static_cast<double>(heard) / rateHz,
            static_cast<double>(recorder.take().size()) / rateHz};
}

} // namespace

// In front of the C library's, so that soxr and FFTW are counted too. A sanitizer has its own.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
constexpr bool countsAllocations = true;
// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
    ++allocations;
    return __libc_malloc(size);
}
void* calloc(std::size_t count, std::size_t size) noexcept {
    ++allocations;
    return __libc_calloc(count, size);
}
void* realloc(void* memory, std::size_t size) noexcept {
    ++allocations;
    return __libc_realloc(memory, size);
}
void* memalign(std::size_t alignment, std::size_t size) noexcept {
    ++allocations;
    return __libc_memalign(alignment, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return memalign(alignment, size);
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
#else
constexpr bool countsAllocations = false;
#endif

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
    void initTestCase() {
        qputenv("PULSE_SERVER", "unix:" + QByteArray((scratch_ / "no-server").c_str()));
    }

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

    void eachValueAloneIsTheSameHoweverTheStreamIsCut() {
        const Samples samples = joined({harmonics(220, {0.3, 0.2, 0.1}, 0.1), whiteNoise(0.04)});
        const std::vector<std::string_view> names = LiveRecord::knownNames();
        const std::vector<std::vector<float>> all = valuesOf(samples, names, samples.size());
        for (std::size_t index = 0; index < names.size(); ++index) {
            const std::vector<std::vector<float>> alone =
                valuesOf(samples, {&names[index], 1}, 1 + 7 * index);
            QCOMPARE(alone.size() * names.size(), all.size());
            for (std::size_t frame = 0; frame < alone.size(); ++frame) {
                QVERIFY2(alone[frame] == all[frame * names.size() + index], names[index].data());
            }
        }
    }

    void whatIsNotAskedForIsNotComputed() {
        const std::array<std::string_view, 1> names{"f0_hz"};
        FrameAnalyser analyser({.stages = LiveRecord(names, 8).stages()});
        const FrameValues values = analyser.analyse(sine(440, 0.06));
        QVERIFY(std::abs(*values.harmonic.f0Hz - 440) < 1);
        // The energy comes with the spectrum.
        QCOMPARE(
            std::ranges::count_if(asRow(values), [](float value) { return !std::isnan(value); }),
            2);
    }

    void aFrameAllocatesNothing() {
        if (!countsAllocations) {
            QSKIP("Allocations cannot be counted in this build");
        }
        for (const int rate : {44100, 48000, 16000}) {
            const Samples samples = medley(rate);
            const Samples quiet = silence(2);
            const std::size_t atFirst = allocations;
            LiveRecord record(LiveRecord::knownNames(), 24);
            std::size_t frames = 0;
            LiveAnalyser analyser({rate}, [&](const LiveFrame& frame) {
                record.fill(frame);
                ++frames;
            });
            // Silence fills the buffers on the way in, and reaches no descriptor.
            analyser.push(quiet);
            const std::size_t before = allocations;
            for (int pass = 0; pass < 5; ++pass) {
                analyser.push(samples);
            }
            const std::size_t after = allocations;
            QVERIFY(before > atFirst && frames > 300);
            QCOMPARE(after, before);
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
                run.output.isEmpty());
        REQUIRE_SOUND_SERVER();
        std::optional<SoundServer> server(std::in_place, scratch_.path());
        run = cli_({"live"});
        QVERIFY(run.exitCode == 2 && run.errors.contains("no microphone; plug one in"));

        server->plugIn("desk", "first");
        server->plugIn("boom", "second");
        SoundServer::control({"set-default-source", "desk"});
        QCOMPARE(cli_.json("live --list-devices").back()["name"], "boom");
        QVERIFY(cli_({"live", "--device", "lapel"}).errors.contains("no microphone 'lapel'"));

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

    void aTakeEndsOnSilenceAndIsTrimmed_data() {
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
    void aTakeEndsOnSilenceAndIsTrimmed() {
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
            const TimeSpan span = hearImitation(source, region)->part.span;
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
        QVERIFY(hearImitation(speech).failure().reason.find("minute") != std::string::npos);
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

QTEST_GUILESS_MAIN(LiveTest)
#include "LiveTest.moc"
