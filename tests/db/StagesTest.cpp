#include "core/models/listening/InstalledModel.h"
#include "db/engine/Clips.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/VectorTable.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

namespace stages_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;

namespace {

std::string titled(const std::string& title) {
    return chunk("LIST", "INFO" + chunk("INAM", title));
}

std::string trackNames(const std::string& first, const std::string& second) {
    return chunk("iXML", "<BWFXML><TRACK_LIST><TRACK><NAME>" + first +
                             "</NAME></TRACK><TRACK><NAME>" + second +
                             "</NAME></TRACK></TRACK_LIST></BWFXML>");
}

/// One cue point, at a frame.
std::string cueAt(std::uint32_t frame) {
    const std::array<std::uint32_t, 7> numbers{1, 1, frame, 0x61746164, 0, 0, frame};
    return chunk("cue ", {reinterpret_cast<const char*>(numbers.data()), sizeof numbers});
}

/// A stereo file of three takes, scanned once, whose parts have their own numbers as embeddings.
struct ThreeTakes : TestLibrary {
    ThreeTakes() {
        rewrite(titled("first!"));
        scan();
        sound = idOf("t.wav");
        for (PartNumber part = 0; part <= 3; ++part) {
            writeVector(library.database(), sound, part, listening::currentModel().space,
                        std::as_bytes(std::span(&part, 1)));
        }
        mark();
    }

    void rewrite(const std::string& chunks, const std::vector<unsigned>& takes = {1, 2, 3}) const {
        const Samples samples = takesNumbered(takes);
        writeFile(root / "t.wav", wave(waveFormat(2) + chunks +
                                       chunk("data", pcm16(interleaved({samples, samples})))));
    }

    /// For each part, the number of the one whose embedding it has, or "-".
    QString embeddings() {
        QString origins(qsizetype(readPartSpans(library.database(), sound).size()), '-');
        forEachEmbedding(library.database(), sound, [&](PartNumber part, Blob bytes) {
            origins[part] = QChar('0' + int(bytes[0]));
        });
        return origins;
    }

    SoundId sound{};
};

} // namespace

/// A change to one stage, or to a file's tags, costs no other stage.
class StagesTest : public QObject {
    Q_OBJECT

private slots:
    void newTagsAreReadWithoutAnAnalysis() {
        ThreeTakes t;
        t.rewrite(titled("a second title"));
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
        QCOMPARE(t.found({.text = "second -first"}), "t.wav");
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 1});

        t.rewrite(titled("and a third one!!!"));
        ClipChoice choice = clipsOf(t.library, std::array{Hit(t.sound, 2, 0, true)});
        choice.refresh();
        QCOMPARE(choice.asChosen().at(0).fields.value().at("title"), "and a third one!!!");
        QCOMPARE(choice.asChosen().at(0).take, 2U);
        t.tag("t.wav", "kept");
        QCOMPARE(t.found({.text = "third kept"}), "t.wav");
        QCOMPARE(t.analysedSinceMark(), 0);
        QCOMPARE(t.embeddings(), "0123");
    }

    void outdatedHeadersAreReadWithoutAnAnalysis() {
        ThreeTakes t;
        t.library.database().execute("UPDATE sound SET headers_version = 0; DELETE FROM metadata");
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
        QCOMPARE(t.found({.text = "title:first"}), "t.wav");
        QCOMPARE(t.analysedSinceMark(), 0);
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 1});
    }

    void anOutdatedAnalysisKeepsItsEmbeddings() {
        ThreeTakes t;
        t.library.database().execute("UPDATE sound SET analysis_version = 3, layout_hash = 0");
        t.scan();
        QCOMPARE(t.analysedSinceMark(), 1);
        QCOMPARE(t.embeddings(), "0123");
        QCOMPARE(countEmbedded(t.library).pending, 0U);
    }

    void onlyThePartsThatChangeLoseTheirEmbeddings() {
        ThreeTakes t;
        t.apply({SetFixedEvent{t.sound, {1, 3}}});
        t.scan();
        QCOMPARE(t.embeddings(), "0-3");
        QCOMPARE(unembeddedPartsOf(t.library.database(), t.sound), std::vector<std::size_t>{1});
        QCOMPARE(countEmbedded(t.library).pending, 1U);
    }

    void whatTheAnalysisDependsOnRenewsIt_data() {
        QTest::addColumn<QByteArray>("chunks");
        QTest::addColumn<unsigned>("lastTake");
        QTest::addColumn<bool>("keepsEmbeddings");
        QTest::newRow("a marker") << QByteArray::fromStdString(cueAt(rateHz)) << 3U << true;
        QTest::newRow("the layout")
            << QByteArray::fromStdString(trackNames("M", "S")) << 3U << false;
        QTest::newRow("the samples")
            << QByteArray::fromStdString(titled("longer one")) << 4U << false;
    }
    void whatTheAnalysisDependsOnRenewsIt() {
        QFETCH(QByteArray, chunks);
        QFETCH(unsigned, lastTake);
        QFETCH(bool, keepsEmbeddings);
        ThreeTakes t;
        t.rewrite(chunks.toStdString(), {1, 2, lastTake});
        t.scan();
        QCOMPARE(t.analysedSinceMark(), 1);
        QCOMPARE(!t.embeddings().remove('-').isEmpty(), keepsEmbeddings);
    }
};

const Suite suite = suiteOf<StagesTest, QCoreApplication>();

} // namespace stages_test

#include "StagesTest.moc"
