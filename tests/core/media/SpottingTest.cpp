#include "core/base/system/Launch.h"
#include "core/media/spotting/Request.h"
#include "core/media/spotting/Script.h"
#include "core/media/spotting/Spot.h"
#include "tests/core/media/AwkwardNames.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTest>

#include <future>

namespace spotting_test {

using namespace sonomorph;
using namespace sonomorph::spotting;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

QString reasonOf(const std::optional<Failure>& failure) {
    return failure ? QString::fromStdString(failure->reason) : QString();
}

bool appears(const fs::path& file) {
    return QTest::qWaitFor([&file] { return fs::exists(file); }, 30000);
}

constexpr const char* usersScripts = R"(<?xml version="1.0" encoding="UTF-8"?>
<UIScripts>
  <ActionScript lua="Lua 5.3">YWN0aW9ucw==</ActionScript>
  <ActionHooks>
    <LuaCallback lua="Lua 5.3" id="7" name="Mine" signals="01">bWluZQ==</LuaCallback>
  </ActionHooks>
</UIScripts>
)";

} // namespace

/// All that needs no editor. ArdourCheck has the rest.
class SpottingTest : public QObject {
    Q_OBJECT

    std::optional<ScratchFolder> scratch_;

    fs::path at(const fs::path& name) const { return *scratch_ / name; }

    std::optional<Failure> spotToMock(const std::string& project,
                                      const std::vector<fs::path>& files,
                                      const std::stop_token& stop = {}) {
        writeFile(at("project.lua"), project);
        return spot({Editor::Reaper, mock()}, files, stop);
    }

    static fs::path mock() { return sourcePath("tests/core/media/mock-reaper.lua"); }

    static int runInMock(const fs::path& script) {
        return QProcess::execute(mock().c_str(), {"-nonewinst", "-noactivate", script.c_str()});
    }

    /// The reason why it failed, if it did.
    QString spotToMockArdour(const std::string& project, const std::vector<fs::path>& files) {
        writeFile(at("project.lua"), project);
        const fs::path request = Request::scriptPath(Editor::Ardour);
        // As its hook does, the mock waits for the request.
        const std::string wait = "while not io.open(" + luaString(request.string()) + ") do end";
        QProcess ardour;
        ardour.start("lua5.4",
                     {"-e", wait.c_str(), sourcePath("tests/core/media/mock-ardour.lua").c_str(),
                      scratch_->path().c_str(), request.c_str()});
        ardour.waitForStarted();
        const std::stop_source stop;
        auto call =
            std::async(std::launch::async, [&] { return spot({}, files, stop.get_token()); });
        ardour.waitForFinished();
        stop.request_stop();
        return QString::fromUtf8(ardour.readAllStandardError()) + reasonOf(call.get());
    }

private slots:
    void initTestCase() {
        REQUIRE_INSTALLED(!QStandardPaths::findExecutable("lua5.4").isEmpty(), "lua5.4");
    }

    void init() {
        scratch_.emplace();
        qputenv("XDG_DATA_HOME", at("da\"ta]]").c_str());
        qputenv("XDG_CONFIG_HOME", at("config").c_str());
        qputenv("MOCK_REAPER", scratch_->path().c_str());
    }

    void launchPassesWordsAsTheyAreAndLeavesNoZombie() {
        const std::vector<std::string> arguments{
            "-c", R"(printf '%s\n%s' $$ "$1" > "$0.part"; mv "$0.part" "$0")", at("out"),
            "$(x) *'"};
        QCOMPARE(reasonOf(system::launch("sh", arguments)), "");
        QVERIFY(appears(at("out")));
        const QStringList lines = QString::fromStdString(readFile(at("out"))).split('\n');
        QCOMPARE(lines.at(1), "$(x) *'");
        QTRY_VERIFY(!fs::exists("/proc/" + lines.at(0).toStdString()));
    }

    void launchSaysWhyAProgramDoesNotStart() {
        QVERIFY(reasonOf(system::launch(at("absent"), {})).contains("no such program"));
        QVERIFY(reasonOf(system::launch(writeFile(at("text"), "x"), {})).contains("denied"));
    }

    void seesWhichProgramsRun() {
        QVERIFY(system::isRunning("media-tests"));
        QVERIFY(!system::isRunning("Spotting"));
    }

    void reaperGetsFilesInARowAtTheCursor() {
        const fs::path first = writeFile(at("a.wav"), "1.5 1");
        const fs::path second = writeFile(at("b.wav"), "1 2");
        QCOMPARE(reasonOf(spotToMock("tracks, selected, cursor = {2, 2, 2}, 2, 10",
                                     {first, fs::relative(second)})),
                 "");
        QCOMPARE(readFile(at("timeline")),
                 "track 2 of 2 channels at 10: " + first.string() +
                     "\ntrack 2 of 2 channels at 11.5: " + second.string() + "\n");
    }

    void reaperGetsANewTrackIfNoneFits() {
        const fs::path wide = writeFile(at("wide.wav"), "1 5");
        const std::string expected = "track 2 of 6 channels at 0: " + wide.string() + "\n";
        QCOMPARE(reasonOf(spotToMock("tracks, selected = {2}, 1", {wide})), "");
        QCOMPARE(reasonOf(spotToMock("tracks = {6}", {wide})), "");
        QCOMPARE(readFile(at("timeline")), expected + expected);
    }

    void namesStayText() {
        std::vector<fs::path> files;
        std::string expected;
        for (const AwkwardName& name : awkwardNames) {
            const fs::path file = writeFile(at(std::string(name.stem) + ".wav"), "1 1");
            expected += "track 1 of 2 channels at " + std::to_string(files.size()) + ": " +
                        file.string() + "\n";
            files.push_back(file);
        }
        QCOMPARE(reasonOf(spotToMock("", files)), "");
        QCOMPARE(readFile(at("timeline")), expected);
    }

    void failuresNameTheirCause() {
        const fs::path good = writeFile(at("good.wav"), "1 1");
        const fs::path bad = writeFile(at("bad.wav"), "words");
        QVERIFY(reasonOf(spotToMock("", {})).contains("nothing to spot"));
        QVERIFY(reasonOf(spotToMock("", {at("gone.wav")})).contains("gone.wav"));
        QVERIFY(reasonOf(spotToMock("", {scratch_->path()})).contains("cannot read"));
        QVERIFY(reasonOf(spotToMock("", {good, bad})).contains("bad.wav"));
        QVERIFY(reasonOf(spotToMock("playState = 5", {good})).contains("recording"));
        QVERIFY(reasonOf(spotToMock("reaper.InsertMedia = print", {good})).contains("good.wav"));
        QVERIFY(reasonOf(spotToMock("reaper.InsertMedia = nil", {good})).contains("InsertMedia"));
        QVERIFY(reasonOf(spot({Editor::Reaper, at("absent")}, {&good, 1})).contains("say where"));
        QVERIFY(!fs::exists(at("timeline")));
    }

    void callsAtTheSameTimeTakeTurns() {
        const std::vector files{writeFile(at("a.wav"), "1 1")};
        writeFile(at("project.lua"), "");
        const auto call = [&files] { return spot({Editor::Reaper, mock()}, files); };
        auto other = std::async(std::launch::async, call);
        QCOMPARE(reasonOf(call()), "");
        QCOMPARE(reasonOf(other.get()), "");
        QCOMPARE(std::ranges::count(readFile(at("timeline")), '\n'), 2);
    }

    void aRequestIsPrivateAndGoodOnlyWhileItWaits() {
        const std::vector files{writeFile(at("a.wav"), "1 1")};
        const std::stop_source stop;
        auto call = std::async(std::launch::async, [&] {
            return spot({Editor::Reaper, "true"}, files, stop.get_token());
        });
        QVERIFY(appears(Request::scriptPath(Editor::Reaper)));
        QCOMPARE(fs::status(exchangeFolder()).permissions(), fs::perms::owner_all);
        fs::copy_file(Request::scriptPath(Editor::Reaper), at("copy.lua"));

        // Its ticket is still there, as if Sonomorph had been killed.
        for (const std::string shift : {"60", "-60"}) {
            writeFile(at("project.lua"),
                      "local now = os.time(); os.time = function() return now + " + shift + " end");
            QCOMPARE(runInMock(at("copy.lua")), 0);
        }
        stop.request_stop();
        QVERIFY(reasonOf(call.get()).contains("cancelled"));
        writeFile(at("project.lua"), "");
        QCOMPARE(runInMock(at("copy.lua")), 0);
        QVERIFY(!fs::exists(at("timeline")));
        QVERIFY(!fs::exists(Request::scriptPath(Editor::Reaper)));
    }

    void acceptanceAloneIsNoSuccess() {
        const std::vector files{writeFile(at("a.wav"), "1 1")};
        const std::stop_source stop;
        auto call = std::async(std::launch::async, [&] {
            return spotToMock("reaper.UpdateArrange = os.exit", files, stop.get_token());
        });
        const bool hasBegun = appears(at("timeline"));
        stop.request_stop();
        QVERIFY(hasBegun);
        QVERIFY(reasonOf(call.get()).contains("not confirmed"));
    }

    void ardourGetsANewTrackIfNoneFits_data() {
        QTest::addColumn<QString>("project");
        QTest::newRow("7") << "revision = '7.3.0~ds0-1'";
        QTest::newRow("8") << "revision = '8.12.0'";
        QTest::newRow("9") << "revision, hasGroupConstructor = '9.8.0', true";
        QTest::newRow("no master")
            << "revision, hasGroupConstructor, hasMaster = '9.8.0', true, false";
    }

    void ardourGetsANewTrackIfNoneFits() {
        QFETCH(QString, project);
        QCOMPARE(spotToMockArdour(project.toStdString() + " selected = {'bus', 'midi', 'stereo'}",
                                  {writeFile(at("a.wav"), "2 1"), writeFile(at("b.wav"), "1 2")}),
                 "");
        QCOMPARE(readFile(at("timeline")), "a of 1 at 10: a\nstereo of 2 at 12: b\n");
    }

    void aLaterArdourNeverGetsNilForAGroup() {
        const std::vector files{writeFile(at("a.wav"), "1 2")};
        for (const std::string revision : {"9.0", "10.1", "70.0"}) {
            QVERIFY(spotToMockArdour("revision = '" + revision + "'", files)
                        .contains("select a track"));
        }
        QVERIFY(!fs::exists(at("timeline")));
        QCOMPARE(spotToMockArdour("revision, selected = '10.1', {'stereo'}", files), "");
    }

    void preparingArdourKeepsTheUsersScripts() {
        const fs::path file = at("config/ardour7/ui_scripts");
        fs::create_directories(file.parent_path());
        fs::create_symlink(writeFile(at("dotfiles/ui_scripts"), usersScripts), file);
        QVERIFY(prepare(Editor::Ardour));
        const std::string once = readFile(file);
        QVERIFY(prepare(Editor::Ardour));
        QCOMPARE(readFile(file), once);
        QVERIFY(fs::is_symlink(file));
        QCOMPARE(readFile(file.string() + ".before-sonomorph"), usersScripts);

        QStringList lines = QString::fromStdString(once).split('\n');
        QCOMPARE(lines.removeIf([](const QString& line) { return line.contains("Sonomorph"); }), 1);
        QCOMPARE(lines.join('\n'), usersScripts);
    }

    void preparingLeavesAloneWhatItDoesNotKnow() {
        QVERIFY(prepare(Editor::Ardour).failure().reason.find("open a session") !=
                std::string::npos);

        const fs::path later = writeFile(at("config/ardour12/ui_scripts"), usersScripts);
        QVERIFY(prepare(Editor::Ardour)->find("Script Manager") != std::string::npos);
        QCOMPARE(readFile(later), usersScripts);
        QVERIFY(fs::exists(at("config/ardour12/scripts/sonomorph.lua")));

        const fs::path damaged = writeFile(at("config/ardour7/ui_scripts"), "<UIScripts><Act");
        QVERIFY(!prepare(Editor::Ardour));
        QCOMPARE(readFile(damaged), "<UIScripts><Act");
    }

    void aHookFromAnEarlierArdourIsRenewed() {
        const std::vector files{writeFile(at("a.wav"), "1 1")};
        const fs::path earlier = writeFile(at("config/ardour8/ui_scripts"), usersScripts);
        QVERIFY(prepare(Editor::Ardour));
        // Ardour copies its settings at the first start of a new version.
        const fs::path later = writeFile(at("config/ardour9/ui_scripts"), readFile(earlier));
        QVERIFY(reasonOf(spot({}, files)).contains("earlier version"));

        QVERIFY(prepare(Editor::Ardour)->find("Ardour 9 is ready") != std::string::npos);
        QVERIFY(reasonOf(spot({}, files)).contains("open a session"));
        for (const auto& [file, bit] : {std::pair(earlier, 47), std::pair(later, 49)}) {
            const QString text = QString::fromStdString(readFile(file));
            QCOMPARE(text.count("name=\"Sonomorph\""), 1);
            QVERIFY(text.contains("01" + QString(bit, '0') + '"') && text.contains("Mine"));
        }
    }

    void aSilentArdourIsExplained() {
        const std::vector files{writeFile(at("a.wav"), "1 1")};
        writeFile(at("config/ardour7/ui_scripts"), usersScripts);
        QVERIFY(reasonOf(spot({}, files)).contains("--prepare"));
        QVERIFY(prepare(Editor::Ardour));
        QVERIFY(reasonOf(spot({}, files)).contains("open a session"));
        QVERIFY(!fs::exists(Request::scriptPath(Editor::Ardour)));
    }
};

const Suite suite = suiteOf<SpottingTest, QCoreApplication>();

} // namespace spotting_test

#include "SpottingTest.moc"
