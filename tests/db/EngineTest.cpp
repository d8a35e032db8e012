#include "db/engine/Engine.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <future>

namespace engine_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;

namespace fs = std::filesystem;

namespace {

std::size_t tagsInBackupOf(const fs::path& library) {
    const std::vector<Backup> backups = listBackups(library);
    return backups.empty() ? 0
                           : Engine(backups.front().file, Engine::Use::Read).read(listTags).size();
}

} // namespace

class EngineTest : public QObject {
    Q_OBJECT

private slots:
    void anEditOfASplitFileIsOfItsSetUnlessItIsAlone() {
        TestLibrary t;
        t.write("rain.L.wav");
        t.write("rain.R.wav");
        t.scan();
        Engine engine(t.library.file(), Engine::Use::Write);
        QCOMPARE(must(engine.apply({SetTag{t.idOf("rain.L.wav"), "both"}})).changed, 2U);
        must(engine.apply({SetTag{t.idOf("rain.R.wav"), "one"}}, Engine::SplitFiles::Alone));
        QCOMPARE(t.facts(),
                 QStringList({"rain.L.wav tag both", "rain.R.wav tag both", "rain.R.wav tag one"}));
    }

    void aStepThatChangesTheSplittingIsAnalysedAtOnce() {
        TestLibrary t;
        writeSound(t.root / "t.wav", takesNumbered({1, 2, 3}));
        t.scan();
        Engine engine(t.library.file(), Engine::Use::Write);
        const auto events = [&] {
            return engine.read(fetchDetails, t.idOf("t.wav"))->analysis.events.size();
        };
        must(engine.apply({SetFixedEvent{t.idOf("t.wav"), {1, 3}}}));
        QCOMPARE(events(), 2U);
        must(engine.undo(std::nullopt));
        QCOMPARE(events(), 3U);
        fs::remove(t.root / "t.wav");
        QCOMPARE(must(engine.redo(std::nullopt)).applied.leftToScan, 1U);
    }

    void everyWriteIsBackedUp() {
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        must(
            Engine(t.library.file(), Engine::Use::Write).apply({SetTag{t.idOf("a.wav"), "first"}}));
        QCOMPARE(tagsInBackupOf(t.library.file()), 1U);

        Engine engine(t.library.file(), {.backsUpMeanwhile = true});
        must(engine.apply({SetTag{t.idOf("a.wav"), "second"}}));
        QTRY_VERIFY(engine.isIdle());
        QCOMPARE(tagsInBackupOf(t.library.file()), 2U);
    }

    void aReadCannotWrite() {
        TestLibrary t;
        Engine engine(t.library.file(), Engine::Use::Write);
        QVERIFY_THROWS_EXCEPTION(LibraryError,
                                 must(engine.read(applyEdit, Edit{SetCollection{"New"}})));
    }

    void threadsShareIt() {
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        Engine engine(t.library.file(), {.backsUpMeanwhile = true});
        const auto tagMany = [&engine, sound = t.idOf("a.wav")](const std::string& name) {
            for (int number = 0; number < 10; ++number) {
                const std::string tag = name + std::to_string(number);
                must(engine.apply({SetTag{sound, tag}}));
                if (std::ranges::count(engine.read(annotationsOf, sound, wholePart).tags, tag) !=
                    1) {
                    return false;
                }
            }
            return true;
        };
        std::future<bool> other = std::async(std::launch::async, tagMany, "other");
        QVERIFY(tagMany("own") && other.get());
        QCOMPARE(engine.read(listTags).size(), 20U);
    }
};

const Suite suite = suiteOf<EngineTest, QCoreApplication>();

} // namespace engine_test

#include "EngineTest.moc"
