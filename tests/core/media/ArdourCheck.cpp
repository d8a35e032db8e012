#include "core/media/spotting/Request.h"
#include "core/media/spotting/Script.h"
#include "core/media/spotting/Spot.h"
#include "tests/core/media/AwkwardNames.h"
#include "tests/support/Files.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTest>
#include <pugixml.hpp>

using namespace sonomorph;
using namespace sonomorph::spotting;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr int sessionRateHz = 48000;
constexpr int patienceMs = 60000;

/// Starts the dummy back end without a question.
constexpr const char* ardourSettings = R"xml(<Ardour>
<Config>
  <Option name="hide-dummy-backend" value="0"/>
  <Option name="try-autostart-engine" value="1"/>
  <Option name="discover-plugins-on-start" value="0"/>
</Config>
<Extra><AudioMIDISetup><EngineStates>
  <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device=""
    output-device="" sample-rate="48000" buffer-size="1024" n-periods="0" input-latency="0"
    output-latency="0" input-channels="0" output-channels="0" lm-input="" lm-output="" active="1"
    use-buffered-io="0" midi-option="No MIDI I/O" lru="1"><MIDIDevices/></State>
</EngineStates></AudioMIDISetup></Extra>
</Ardour>)xml";

/// The major version, which the names of its tools hold; empty if Ardour is not installed.
std::string installedVersion() {
    for (int version = 20; version >= 7; --version) {
        if (!QStandardPaths::findExecutable(QString("ardour%1-new_session").arg(version))
                 .isEmpty()) {
            return std::to_string(version);
        }
    }
    return {};
}

QString reasonOf(const std::vector<fs::path>& files) {
    const std::optional<Failure> failure = spot({}, files);
    return failure ? QString::fromStdString(failure->reason) : QString();
}

} // namespace

/// Spots to a real Ardour with a home and a display of its own, and reads the session that it
/// saves.
class ArdourCheck : public QObject {
    Q_OBJECT

    ScratchFolder home_;
    fs::path session_ = home_ / "film" / "film.ardour";
    QProcess display_;
    QProcess ardour_;

    fs::path sound(const std::string& name, int channels = 1, int sampleRateHz = sessionRateHz) {
        return writeSound(home_ / "sounds" / name, Samples(sampleRateHz * channels, 0.25F),
                          sampleRateHz, channels);
    }

    void startArdour() {
        ardour_.setStandardOutputFile(QProcess::nullDevice());
        ardour_.setStandardErrorFile(QProcess::nullDevice());
        ardour_.start("ardour", {"--no-announcements", "--no-splash", session_.c_str()});
    }

    void killArdour() {
        ardour_.kill();
        ardour_.waitForFinished();
    }

    /// Does in Ardour what its user would, by way of the hook. False if `condition` never holds.
    bool perform(const std::string& code, const std::string& condition = "true") {
        const fs::path script = Request::scriptPath(Editor::Ardour);
        const fs::path done = home_ / "done";
        fs::remove(done);
        fs::create_directories(script.parent_path());
        const auto run = [&script](const std::string& lua) {
            writeWhole(script, lua);
            return QTest::qWaitFor([&script] { return !fs::exists(script); }, patienceMs);
        };
        const std::string probe =
            "if " + condition + " then io.open(" + luaString(done.string()) + ", 'w'):close() end";
        bool isHeard = run(code);
        for (int attempt = 0; isHeard && attempt < 100 && !fs::exists(done); ++attempt) {
            isHeard = run(probe) && run("");
        }
        return fs::exists(done);
    }

    bool locate(int seconds) {
        const std::string sample = std::to_string(seconds * sessionRateHz);
        return perform("Session:request_locate(" + sample +
                           ", false, ARDOUR.LocateTransportDisposition.MustStop,"
                           " ARDOUR.TransportRequestSource.TRS_UI)",
                       "Session:transport_sample() == " + sample);
    }

    /// Selects this track alone, or none.
    bool select(const std::string& track) {
        return perform("Editor:get_selection():clear_all() local route = Session:route_by_name(" +
                           luaString(track) +
                           ") if not route:isnil() then Editor:access_action('Editor', "
                           "'select-next-route') for _ = 1, 20 do if not route:is_selected() then "
                           "Editor:access_action('Editor', 'select-next-route') end end end",
                       "Editor:get_selection().tracks:routelist():size() == " +
                           std::to_string(track.empty() ? 0 : 1));
    }

    /// The saved regions from this second on, in order of time: "track: name, channels, start-end".
    QStringList timelineFrom(int fromS) {
        constexpr double ticksPerSecond = 282'240'000;
        pugi::xml_document document;
        if (!perform("Session:save_state('', false, false, false, false, false)") ||
            !document.load_file(session_.c_str())) {
            return {"no session"};
        }
        std::multimap<double, QString> regions;
        for (const pugi::xpath_node& found : document.select_nodes("//Playlists/Playlist/Region")) {
            const pugi::xml_node region = found.node();
            const QStringList span = QString(region.attribute("length").value()).split('@');
            const double startS = span.at(1).mid(1).toDouble() / ticksPerSecond;
            const double endS = startS + span.at(0).mid(1).toDouble() / ticksPerSecond;
            const QString name = region.attribute("name").value();
            // From version 8 on, a playlist's name differs from its track's.
            const pugi::xml_node track =
                document.child("Session").child("Routes").find_child_by_attribute(
                    "id", region.parent().attribute("orig-track-id").value());
            regions.emplace(startS,
                            QString("%1: %2, %3, %4-%5")
                                .arg(track.attribute("name").value(), name,
                                     region.attribute("channels").value(), QString::number(startS),
                                     QString::number(endS, 'g', 4)));
        }
        QStringList lines;
        for (auto region = regions.lower_bound(fromS); region != regions.end(); ++region) {
            lines << region->second;
        }
        return lines;
    }

private slots:
    void initTestCase() {
        qputenv("HOME", home_.path().c_str());
        for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"}) {
            qunsetenv(name);
        }
        const std::string version = installedVersion();
        QVERIFY2(!version.empty(), "Ardour 7 or later is needed");
        const fs::path settings = home_ / ".config" / ("ardour" + version);
        writeFile(settings / (".a" + version), "");
        writeFile(settings / "config", ardourSettings);
        writeFile(settings / "instant.xml", "<instant><no-memory-warning/></instant>");

        display_.start("Xvfb",
                       {"-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"});
        QVERIFY2(display_.waitForReadyRead(patienceMs), "Xvfb does not start");
        qputenv("DISPLAY", ":" + display_.readLine().trimmed());
        QProcess maker;
        maker.start(QString::fromStdString("ardour" + version + "-new_session"),
                    {"-s", "48000", session_.parent_path().c_str()});
        QVERIFY2(maker.waitForFinished(patienceMs) && fs::exists(session_), "no session was made");

        // As a user would: it is prepared while it is open, and then restarted.
        startArdour();
        QTRY_VERIFY_WITH_TIMEOUT(fs::exists(settings / "ui_scripts"), patienceMs);
        QVERIFY(reasonOf({sound("early.wav")}).contains("--prepare"));
        QVERIFY(prepare(Editor::Ardour));
        QVERIFY(reasonOf({sound("early.wav")}).contains("restart"));
        killArdour();
        startArdour();
        QCOMPARE(timelineFrom(0), QStringList());
    }

    void cleanupTestCase() {
        killArdour();
        display_.terminate();
        display_.waitForFinished();
    }

    void eachWidthGetsATrack() {
        QVERIFY(locate(10));
        QCOMPARE(reasonOf({sound("mono.wav"), sound("stereo.flac", 2), sound("surround.wav", 6),
                           sound("slow.wav", 1, 44100)}),
                 "");
        QCOMPARE(timelineFrom(0),
                 QStringList({"mono: mono, 1, 10-11", "stereo: stereo, 2, 11-12",
                              "surround: surround, 6, 12-13", "mono: slow, 1, 13-14"}));
    }

    void theSelectedTrackIsUsedIfItFits() {
        QVERIFY(locate(20) && select("stereo"));
        QCOMPARE(reasonOf({sound("fits.wav", 2), sound("wide.wav", 6)}), "");
        QVERIFY(locate(25) && select(""));
        QCOMPARE(reasonOf({sound("alone.wav", 2)}), "");
        QCOMPARE(timelineFrom(20), QStringList({"stereo: fits, 2, 20-21", "wide: wide, 6, 21-22",
                                                "alone: alone, 2, 25-26"}));
    }

    void aFileCanComeAgainAndOneUndoTakesAllBack() {
        QVERIFY(locate(30) && select("mono"));
        QCOMPARE(reasonOf({sound("mono.wav"), sound("mono.wav")}), "");
        QCOMPARE(timelineFrom(30).size(), 2);
        QVERIFY(perform("Editor:undo(1)"));
        QCOMPARE(timelineFrom(30), QStringList());
    }

    void theCommandLineSpotsARender() {
        QVERIFY(locate(35) && select("stereo"));
        QCOMPARE(QProcess::execute(programPath("sonomorph-cli").c_str(),
                                   {"spot", sound("hall.wav", 6, 96000).c_str(), "--to", "ardour",
                                    "--front", "--region", "0.25:0.75", "--name", "{name} front"}),
                 0);
        QCOMPARE(timelineFrom(35), QStringList("stereo: hall front, 2, 35-35.5"));
    }

    void aBadFileLeavesTheTimelineAlone() {
        QVERIFY(locate(40));
        QVERIFY(reasonOf({sound("good.wav"), writeFile(home_ / "bad.wav", "words")})
                    .contains("bad.wav"));
        QCOMPARE(timelineFrom(40), QStringList());
    }

    void nothingIsSpottedDuringARecording() {
        QVERIFY(locate(200));
        QVERIFY(perform("Session:route_by_name('alone'):rec_enable_control():set_value(1, "
                        "PBD.GroupControlDisposition.NoGroup)",
                        "Session:route_by_name('alone'):rec_enable_control():get_value() == 1"));
        QVERIFY(perform("Editor:access_action('Transport', 'record-roll')",
                        "Session:actively_recording()"));
        QVERIFY(reasonOf({sound("mono.wav")}).contains("recording"));
        QVERIFY(perform("Editor:access_action('Transport', 'ToggleRollForgetCapture')",
                        "not Session:transport_rolling()"));
    }

    void namesStayTextAndTheSessionOpensAgain() {
        QVERIFY(locate(50) && select("mono"));
        std::vector<fs::path> files;
        QStringList expected;
        for (const AwkwardName& name : awkwardNames) {
            const std::size_t startS = 50 + files.size();
            files.push_back(sound(std::string(name.stem) + ".wav"));
            expected << QString::fromStdString("mono: " + std::string(name.inArdour) + ", 1, " +
                                               std::to_string(startS) + "-" +
                                               std::to_string(startS + 1));
        }
        QCOMPARE(reasonOf(files), "");
        QCOMPARE(timelineFrom(50), expected);

        // Such names must also do for tracks.
        files.push_back(sound(std::string(251, 'x') + ".wav"));
        QVERIFY(locate(100));
        for (const fs::path& file : files) {
            QVERIFY(select(""));
            QCOMPARE(reasonOf({file}), "");
        }
        QCOMPARE(timelineFrom(100).size(), std::ssize(files));

        const QStringList before = timelineFrom(0);
        killArdour();
        QVERIFY(reasonOf({sound("late.wav")}).contains("open a session"));
        fs::remove_all(home_ / "sounds");
        startArdour();
        QCOMPARE(timelineFrom(0), before);
    }
};

QTEST_GUILESS_MAIN(ArdourCheck)
#include "ArdourCheck.moc"
