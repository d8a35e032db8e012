#include "db/engine/Clips.h"
#include "db/engine/history/SetAside.h"
#include "db/engine/history/Splits.h"
#include "db/scan/Resplit.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <fstream>

namespace following_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

using Numbers = std::vector<unsigned>;

namespace {

/// t.wav has takes 1 to 4, each tagged with its number, and the file is tagged too.
struct TaggedTakes : TestLibrary {
    TaggedTakes() {
        save({1, 2, 3, 4});
        write("other.wav");
        scan();
        sound = idOf("t.wav");
        Edit edit{SetTag{sound, "file"}};
        for (PartNumber event = 1; event <= 4; ++event) {
            edit.emplace_back(SetTag{sound, std::to_string(event), true, event});
        }
        apply(edit);
    }

    fs::path save(const Numbers& takes, double headS = 1) const {
        return writeSound(root / "t.wav", takesNumbered(takes, headS));
    }

    /// What the library should hold when a file has these takes.
    static QStringList expected(const Numbers& takes, const QString& name = "t.wav") {
        QStringList all;
        bool isRelated = false;
        for (unsigned take = 1; take <= 4; ++take) {
            const auto place = std::ranges::find(takes, take);
            const auto event = takes.size() == 1 ? 0 : place - takes.begin() + 1;
            isRelated |= place != takes.end();
            all << (place == takes.end() ? "-" : name + '#' + QString::number(event)) + " tag " +
                       QString::number(take);
        }
        all << (isRelated ? name : "-") + " tag file";
        all.sort();
        return all;
    }

    SoundId sound{};
};

} // namespace

class FollowingTest : public QObject {
    Q_OBJECT

private slots:
    void factsStayWithTheirTakesOrAreSetAsideUntilThoseReturn_data() {
        QTest::addColumn<Numbers>("takes");
        QTest::addColumn<double>("headS");
        QTest::newRow("head trimmed") << Numbers{1, 2, 3, 4} << 0.213;
        QTest::newRow("silence added") << Numbers{1, 2, 3, 4} << 2.5;
        QTest::newRow("first cut, so that the others lie on its grid") << Numbers{2, 3, 4} << 1.0;
        QTest::newRow("middle cut") << Numbers{1, 2, 4} << 1.0;
        QTest::newRow("one left") << Numbers{3} << 0.1;
        QTest::newRow("reordered") << Numbers{4, 2, 3, 1} << 1.0;
        QTest::newRow("one replaced") << Numbers{1, 9, 3, 4} << 1.0;
        QTest::newRow("another card") << Numbers{5, 6, 7, 8} << 1.0;
    }
    void factsStayWithTheirTakesOrAreSetAsideUntilThoseReturn() {
        QFETCH(const Numbers, takes);
        QFETCH(const double, headS);
        TaggedTakes t;
        const std::string before = t.exported();
        t.save(takes, headS);
        const ScanSummary summary = must(scan(t.library, {}));
        QCOMPARE(t.facts(), TaggedTakes::expected(takes));
        QCOMPARE(summary.setAside, std::size_t(t.facts().filter("- tag").size()));
        QCOMPARE(statusOf(t.library).setAside, summary.setAside);
        t.save({1, 2, 3, 4});
        t.scan();
        QCOMPARE(t.exported(), before);
        QVERIFY(listSteps(t.library).size() == 1 && checkIntegrity(t.library).empty());
    }

    void whatIsSaidAfterATrimHoldsWhenThatIsReverted() {
        TaggedTakes t;
        t.save({2, 3, 4}, 0.3);
        t.scan();
        t.apply({SetTag{t.sound, "2", false, 1}, SetRating{t.sound, 5, 2}, RenameTag{"1", "one"}});
        t.save({1, 2, 3, 4});
        t.scan();
        QCOMPARE(t.facts(), QStringList({"t.wav tag file", "t.wav#1 tag one", "t.wav#3 rating 5",
                                         "t.wav#3 tag 3", "t.wav#4 tag 4"}));
    }

    void whatIsSaidOfAFileBeforeTheScanIsSaidOfItsNewAudio() {
        TaggedTakes t;
        t.save({5, 6});
        t.apply({SetRating{t.sound, 3}});
        const QStringList expected = TaggedTakes::expected({5, 6}) << "t.wav rating 3";
        QCOMPARE(t.facts(), expected);
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 2});
        QCOMPARE(t.facts(), expected);
    }

    void neitherAReelNorOneOfSeveralPiecesTakesThePlaceOfAFile() {
        for (const std::vector<Numbers>& files :
             {std::vector<Numbers>{{5, 6, 7, 8, 9, 10, 1, 2, 3, 4, 11, 12}}, {{1, 2}, {3, 4}}}) {
            TaggedTakes t;
            const QStringList before = t.facts();
            fs::remove(t.root / "t.wav");
            for (const Numbers& takes : files) {
                writeSound(t.root / (std::to_string(takes.front()) + ".wav"), takesNumbered(takes));
            }
            for (int scan = 0; scan < 2; ++scan) {
                t.write(std::to_string(scan) + " more.wav");
                t.scan();
                QCOMPARE(t.facts(), before);
            }
        }
    }

    void splitsAndCorrectionsMoveWithinOneScan() {
        TaggedTakes t;
        resplit(t.library, t.apply(must(splitAt(*fetchDetails(t.library, t.sound), 2.7))).resplit);
        t.apply({SetCorrection{t.sound, 3, Profile::Melodic, 4}});
        t.save({1, 2, 3, 4}, 0.4);
        t.scan();
        const SoundDetails details = *fetchDetails(t.library, t.sound);
        QCOMPARE(details.analysis.events.size(), 5U);
        QVERIFY(std::abs(details.analysis.events[2].span.startS - 2.1) < 0.002);
        QCOMPARE(details.corrections.at(0).part, 3U);
        QCOMPARE(statusOf(t.library).outdated, 0U);

        t.save({5, 6, 7, 8});
        t.scan();
        const SoundDetails other = *fetchDetails(t.library, t.sound);
        QVERIFY(other.analysis.events.size() == 4 && other.corrections.empty());
    }

    void theAudioOfAnEarlierReleaseIsFollowedByItsWaveform() {
        TaggedTakes t;
        t.library.database().run("DELETE FROM level_track");
        t.save({1, 2, 3, 4}, 0.213);
        t.scan();
        QCOMPARE(t.facts(), TaggedTakes::expected({1, 2, 3, 4}));
    }

    void filesThatAreSwappedByCopyingTakeTheirFactsAlong_data() {
        QTest::addColumn<Numbers>("others");
        QTest::newRow("another sound of the same size and date") << Numbers{5, 6, 7, 8};
        QTest::newRow("a trimmed version") << Numbers{3, 4};
    }
    void filesThatAreSwappedByCopyingTakeTheirFactsAlong() {
        QFETCH(const Numbers, others);
        TaggedTakes t;
        const fs::path one = t.root / "t.wav";
        const fs::path other = writeSound(t.root / "u.wav", takesNumbered(others));
        const fs::file_time_type date = fs::last_write_time(one);
        fs::last_write_time(other, date);
        t.scan();
        const std::string bytes = readFile(one);
        fs::last_write_time(writeFile(one, readFile(other)), date);
        fs::last_write_time(writeFile(other, bytes), date);
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .moved = 2}));
        QCOMPARE(t.facts(), TaggedTakes::expected({1, 2, 3, 4}, "u.wav"));
    }

    void aCopyStandsInWhileTheFileIsGoneOrHoldsAnotherSound() {
        TaggedTakes t;
        const std::string before = t.exported();
        const std::string bytes = readFile(t.root / "t.wav");
        writeFile(t.root / "copy.wav", bytes);
        t.scan();
        QCOMPARE(t.exported(), before);
        for (const auto& lose : std::vector<std::function<void()>>{
                 [&] { fs::remove(t.root / "t.wav"); }, [&] { t.save({5, 6}); }}) {
            lose();
            t.scan();
            purgeMissing(t.library);
            QCOMPARE(t.facts(), TaggedTakes::expected({1, 2, 3, 4}, "copy.wav"));
            writeFile(t.root / "t.wav", bytes);
            t.scan();
            QCOMPARE(t.exported(), before);
        }
    }

    void aBetterMasterOrAnEditUnderAnotherNameInherits_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<double>("headS");
        QTest::newRow("beside it") << "t.flac" << 1.0;
        QTest::newRow("in another folder") << "masters/M01.flac" << 1.0;
        QTest::newRow("trimmed and renamed") << "t_v2.wav" << 0.3;
    }
    void aBetterMasterOrAnEditUnderAnotherNameInherits() {
        QFETCH(QString, name);
        QFETCH(const double, headS);
        TaggedTakes t;
        fs::remove(t.root / "t.wav");
        writeSound(t.root / "t.ogg", takesNumbered({1, 2, 3, 4}));
        t.scan();
        QCOMPARE(t.facts(), TaggedTakes::expected({1, 2, 3, 4}, "t.ogg"));
        fs::remove(t.root / "t.ogg");
        writeSound(t.root / "stranger.wav", takesNumbered({5, 6, 7, 8}));
        writeSound(t.root / name.toStdString(), takesNumbered({1, 2, 3, 4}, headS));
        t.scan();
        QCOMPARE(t.facts(), TaggedTakes::expected({1, 2, 3, 4}, name.section('/', -1)));
    }

    void aFileThatIsStillBeingWrittenWaits() {
        TaggedTakes t;
        const std::string before = t.exported();
        const std::string bytes = readFile(t.root / "t.wav");
        for (const std::size_t written : {0U, 30U, 60'000U, 300'000U}) {
            writeFile(t.root / "t.wav", bytes.substr(0, written));
            QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .waiting = 1}));
            QCOMPARE(t.exported(), before);
        }
        writeFile(t.root / "t.wav", bytes);
        std::ofstream recording(t.root / "new.wav", std::ios::binary);
        recording << bytes << std::flush;
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 2, .waiting = 1}));
        recording.close();
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .unchanged = 2}));
        QCOMPARE(t.exported(), before);
    }

    void whatIsSetAsideCanBePlacedByHandOrForgotten() {
        TaggedTakes t;
        const fs::path file = t.save({5, 6});
        t.scan();
        QCOMPARE(listAside(t.library).size(), 5U);
        QCOMPARE(listAside(t.library).at(0).path, system::textOf(file));
        const Applied placing = t.apply(must(placingAside(t.library, file)));
        QCOMPARE(t.tagged("file"), "t.wav");
        QVERIFY(!placingAside(t.library, file)); // only those of takes are left
        const Applied forgetting = t.apply(must(forgettingAside(t.library, file)));
        QCOMPARE(t.facts(), QStringList{"t.wav tag file"});
        t.undo(forgetting);
        t.undo(placing);
        QCOMPARE(t.facts(), TaggedTakes::expected({5, 6}));
    }

    void aChangeThatKeepsSizeAndDateIsSeen() {
        TestLibrary t;
        const fs::path file = t.write("a.wav");
        const std::string bytes = readFile(file);
        const fs::file_time_type date = fs::last_write_time(file);
        t.scan();
        t.mark();
        fs::last_write_time(writeFile(file, bytes), date);
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 1});
        QCOMPARE(t.analysedSinceMark(), 0);
        fs::last_write_time(t.write("a.wav"), date);
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
    }

    void anArchiveIsNamed() {
        TestLibrary t;
        const fs::path pack = writeFile(t.root / "sub/Pack.ZIP", "PK");
        QCOMPARE(must(scan(t.library, {{t.root}})).archives, std::vector{pack});
    }

    void clipsAreOfTheFileAsItIsNow() {
        TaggedTakes t;
        t.apply({SetMetadata{t.sound, "description", "mine"}});
        ClipChoice choice = clipsOf(
            t.library, std::vector<Hit>{{t.sound, 1, 0, true}, {t.sound, 3, 0, true}, {t.sound}});
        const std::string before = t.exported();
        t.save({2, 3, 4}, 0.25);
        choice.refresh();
        QCOMPARE(choice.refused.at(0).reason, "that part of it is no longer in the file");
        const std::vector<rendering::NamedClip> clips = choice.asChosen();
        QVERIFY(clips.size() == 2 && clips[0].take == 2 && !clips[1].span);
        QVERIFY(std::abs(clips[0].span->startS - 1.75) < 0.01);
        QCOMPARE(clips[0].fields->at("description"), "mine");
        QCOMPARE(choice.eachTake().size(), 4U);

        t.save({5, 6});
        choice.refresh();
        QCOMPARE(choice.refused.size(), 2U);
        QVERIFY(!choice.asChosen().at(0).fields->contains("description"));
        QCOMPARE(choice.eachTake().size(), 2U);
        QCOMPARE(t.exported(), before);
    }
};

const Suite suite = suiteOf<FollowingTest, QCoreApplication>();

} // namespace following_test

#include "FollowingTest.moc"
