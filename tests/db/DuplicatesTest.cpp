#include "db/store/sounds/Duplicates.h"
#include "core/analysis/duplicates/FingerprintBands.h"
#include "core/analysis/duplicates/Grouping.h"
#include "core/analysis/duplicates/Sameness.h"
#include "core/analysis/learning/Random.h"
#include "db/engine/exchange/Merge.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Analysed.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

namespace duplicates_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::duplicates;
using namespace sonomorph::learning;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

Fingerprint fingerprintOf(Samples samples) {
    return analysed(std::move(samples)).fingerprint.value();
}

Samples padded(const Samples& samples, double gainDb = -9) {
    return joined({silence(0.3137), faded(samples, gainDb, gainDb), silence(0.7)});
}

Samples tune(double firstHz, double secondHz) {
    return joined({faded(harmonics(firstHz, {0.4, 0.2, 0.1}, 0.4), 0, -20),
                   faded(harmonics(secondHz, {0.4, 0.2, 0.1}, 0.4), 0, -20)});
}

/// The groups' file names, with a bar between groups.
QString groupsIn(Library& library) {
    QStringList groups;
    for (const std::vector<Copy>& group : listDuplicates(library)) {
        QStringList names;
        for (const Copy& copy : group) {
            names << copy.path.filename().string().c_str();
        }
        groups << names.join(' ');
    }
    return groups.join(" | ");
}

void writeTwoRecordings(const fs::path& folder) {
    writeSound(folder / "rain.flac", whiteNoise(1));
    writeSound(folder / "drizzle.mp3", padded(whiteNoise(1)));
    writeSound(folder / "other rain.wav", whiteNoise(1, 0.1, 2));
    writeSound(folder / "silent.wav", silence(1));
    writeSound(folder / "silent too.wav", silence(1));
}

std::string someConversion(Random& random) {
    const std::array<std::string, 5> codecs{"-ar 16000 #.wav", "-ar 22050 -b:a 64k #.mp3",
                                            "-ar 32000 -q:a 4 #.ogg", "-b:a 96k #.opus",
                                            "-ar 48000 -b:a 128k #.m4a"};
    const std::string channels = std::to_string(1 + random.below(2));
    const std::string delayMs = std::to_string(random.below(900));
    const std::string gainDb = std::to_string(random.below(18));
    return "-ac " + channels + " -af adelay=" + delayMs + ":all=1,apad=pad_dur=0.3,volume=-" +
           gainDb + "dB " + codecs[random.below(codecs.size())];
}

} // namespace

class DuplicatesTest : public QObject {
    Q_OBJECT

private slots:
    void aCopyIsTheSameAndAnotherTakeIsNot_data() {
        QTest::addColumn<Samples>("sound");
        QTest::addColumn<Samples>("otherTake");
        QTest::newRow("steady noise") << whiteNoise(12) << whiteNoise(12, 0.1, 2);
        QTest::newRow("hum in noise") << mixed(sine(100, 6), whiteNoise(6, 0.03))
                                      << mixed(sine(100, 6), whiteNoise(6, 0.03, 2));
        QTest::newRow("a hit") << hit(1) << hit(2);
        QTest::newRow("a click of 5 ms") << whiteNoise(0.005) << whiteNoise(0.005, 0.1, 2);
        QTest::newRow("a semitone up") << sine(440, 2) << sine(466.16, 2);
        QTest::newRow("a low semitone up") << sine(110, 2) << sine(116.54, 2);
        QTest::newRow("a longer tone") << sine(1000, 2) << sine(1000, 2.5);
        QTest::newRow("a tone above the outline") << sine(7000, 1) << sine(7400, 1);
        QTest::newRow("backwards") << hit() << reversed(hit());
        QTest::newRow("the notes swapped") << tune(330, 660) << tune(660, 330);
        QTest::newRow("faded") << whiteNoise(2) << faded(whiteNoise(2), 0, -12);
    }

    void aCopyIsTheSameAndAnotherTakeIsNot() {
        const QFETCH(Samples, sound);
        const QFETCH(Samples, otherTake);
        const Fingerprint original = fingerprintOf(sound);
        const Fingerprint copy = fingerprintOf(padded(sound, -40));
        const float near = differenceOf(original, copy);
        const float far = differenceOf(original, fingerprintOf(otherTake));
        QVERIFY2(near < 1 && far > 1, qPrintable(QString("%1, %2").arg(near).arg(far)));
        QVERIFY(differingBits(keyOf(original), keyOf(copy)) < 32);
    }

    void aCopyMayHaveLostItsHighestBands() {
        const Samples noise = whiteNoise(2);
        const Fingerprint original = analysed(noise, 11025).fingerprint.value();
        Fingerprint dull = original;
        std::ranges::fill(std::span(dull.spectrum).subspan(bandsBelow(4500)), 0);
        std::ranges::fill(std::span(dull.speckle).subspan(bandsBelow(4500)), 0);
        QVERIFY(differenceOf(original, dull) < 0.1F);
    }

    void groupingAsksAboutFewPairsEvenInACrowd() {
        constexpr std::uint32_t count = 20'000;
        Random random(1);
        const auto altered = [&](FingerprintKey key, int bits) {
            for (int bit = 0; bit < bits; ++bit) {
                key[random.below(4)] ^= 1ULL << random.below(64);
            }
            return key;
        };
        // Pairs of copies, and then a thousand equal keys of sounds that all differ.
        std::vector<FingerprintKey> keys;
        while (keys.size() < count) {
            keys.push_back({random.next(), random.next(), random.next(), random.next()});
            keys.push_back(altered(keys.back(), 20));
        }
        keys.resize(count + 1000, FingerprintKey{});
        std::size_t asked = 0;
        GroupingJob job{keys, {}, [&](std::uint32_t first, std::uint32_t second) {
                            ++asked;
                            return first < count && first / 2 == second / 2;
                        }};
        const std::vector<std::uint32_t> groups = groupCopies(job).value();
        for (std::uint32_t sound = 0; sound < keys.size(); ++sound) {
            QCOMPARE(groups[sound], sound < count ? sound / 2 * 2 : sound);
        }
        QVERIFY(asked < keys.size());
        job.goOn = [] { return false; };
        QVERIFY(!groupCopies(job));
    }

    void twoCrowdsOfCopiesFindEachOther() {
        std::vector<FingerprintKey> keys(200, FingerprintKey{});
        keys.resize(400, FingerprintKey{0xFF, 0xFF});
        const auto groups = groupCopies({keys, {}, [](auto, auto) { return true; }});
        QCOMPARE(groups.value(), std::vector<std::uint32_t>(400, 0));
    }

    void oneDoubtfulCopyDoesNotJoinTwoGroups() {
        // Sounds 0 to 2 are one take, and 3 and 4 another. Sound 2 resembles them all.
        const std::vector<FingerprintKey> keys{{0}, {0}, {0xF}, {0xFFFF}, {0xFFFF}};
        const auto isSame = [](std::uint32_t first, std::uint32_t second) {
            return first == 2 || second == 2 || (first < 3) == (second < 3);
        };
        QCOMPARE(groupCopies({keys, {}, isSame}).value(),
                 (std::vector<std::uint32_t>{0, 0, 0, 3, 3}));
    }

    void groupsFollowTheFiles() {
        TestLibrary test;
        writeTwoRecordings(test.root);
        test.scan();
        QCOMPARE(groupsIn(test.library), "rain.flac drizzle.mp3");

        writeSound(test.root / "quiet.wav", padded(whiteNoise(1)));
        writeSound(test.root / "other.ogg", whiteNoise(1, 0.1, 2));
        test.scan();
        QCOMPARE(groupsIn(test.library),
                 "other rain.wav other.ogg | rain.flac quiet.wav drizzle.mp3");

        writeSound(test.root / "rain.flac", whiteNoise(1, 0.05, 2));
        fs::rename(test.root / "quiet.wav", test.scratch / "away.wav");
        test.scan();
        QCOMPARE(groupsIn(test.library), "rain.flac other rain.wav other.ogg");

        fs::rename(test.scratch / "away.wav", test.root / "back.wav");
        test.scan();
        QCOMPARE(groupsIn(test.library),
                 "back.wav drizzle.mp3 | rain.flac other rain.wav other.ogg");

        // As a scan leaves it that is killed before its last step.
        test.library.database().run("UPDATE duplicate SET group_number = NULL");
        QCOMPARE(listDuplicates(test.library).size(), 2U);
    }

    void aMergeFindsCopiesAcrossLibraries() {
        TestLibrary here;
        TestLibrary there;
        writeSound(here.root / "here.wav", hit());
        writeSound(there.root / "there.ogg", padded(hit()));
        here.scan();
        there.scan();
        fs::remove_all(there.root);
        mergeLibrary(here.library, there.library, {});
        QCOMPARE(here.search({.foldsDuplicates = true}).folded, 1U);
        QCOMPARE(groupsIn(here.library), "here.wav there.ogg");
    }

    void foldingKeepsTheBestFileThatMatches() {
        TestLibrary test;
        writeTwoRecordings(test.root);
        test.scan();
        const Query all{.text = "-silent", .foldsDuplicates = true};
        QCOMPARE(test.found({.text = "-silent"}), "drizzle.mp3 other rain.wav rain.flac");
        QCOMPARE(test.found(all), "other rain.wav rain.flac");
        QCOMPARE(test.search(all).matches, 2U);
        QCOMPARE(test.found({.text = "drizzle", .useThesaurus = false, .foldsDuplicates = true}),
                 "drizzle.mp3");

        Query like = all;
        like.like = {{test.root / "drizzle.mp3"}};
        QCOMPARE(test.found(like), "other rain.wav");

        fs::remove(test.root / "rain.flac");
        test.scan();
        QCOMPARE(test.found(all), "drizzle.mp3 other rain.wav");
    }

    void anExamplesOwnRecordingScoresHighest() {
        TestLibrary test;
        writeTwoRecordings(test.root);
        test.scan();
        const fs::path copy =
            writeSound(test.scratch / "copy.ogg", resampled(whiteNoise(1), 22050), 22050);
        const std::vector<Hit> hits = test.search({.like = {{copy}}}).hits;
        QCOMPARE(hits.at(2).sound, test.idOf("other rain.wav"));
        QVERIFY(hits[1].score > 0.99F && hits[2].score < 0.99F);
        QVERIFY(test.search({.like = {{copy, wholePart, TimeSpan{0, 1}}}}).hits.at(0).score <
                0.99F);
    }

    /// Clips cut from one recording, neighbouring notes and numbered variants, with a copy of each.
    void convertedRecordingsFindTheirOriginalsAndNoOthers() {
        REQUIRE_SHARED();
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        TestLibrary test;
        fs::create_directories(test.root);
        Random random(1);
        std::size_t count = 0;
        for (const char* name : {"esc10/007 - Helicopter", "instruments/brass", "found/kenney"}) {
            std::vector<fs::path> files(fs::directory_iterator(sharedPath("sounds") / name), {});
            std::ranges::sort(files);
            for (const fs::path& file : std::span(files).first(17)) {
                const std::string stem = std::to_string(count++);
                fs::copy_file(file, test.root / (stem + ".oga"));
                std::string conversion = someConversion(random);
                conversion.replace(conversion.find('#'), 1, stem);
                QVERIFY(runFfmpeg(test.root, file, {conversion}));
            }
        }
        QCOMPARE(test.scan().added, 2 * count);
        const std::vector<std::vector<Copy>> groups = listDuplicates(test.library);
        for (const std::vector<Copy>& group : groups) {
            QVERIFY2(group.size() == 2 && group[0].path.stem() == group[1].path.stem(),
                     group[0].path.string().c_str());
        }
        QVERIFY2(100 * groups.size() >= 98 * count, qPrintable(groupsIn(test.library)));
    }
};

const Suite suite = suiteOf<DuplicatesTest, QCoreApplication>();

} // namespace duplicates_test

#include "DuplicatesTest.moc"
