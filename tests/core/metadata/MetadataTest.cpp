#include "core/decoding/Bytes.h"
#include "core/metadata/FieldCollector.h"
#include "core/metadata/ReadMetadata.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"

#include <QTest>

using namespace sonomorph;
using namespace sonomorph::decoding;
using namespace sonomorph::metadata;
using namespace sonomorph::testing;
using namespace std::string_literals;

namespace {

constexpr std::endian big = std::endian::big;

std::string waveWith(const std::string& chunks) {
    return wave(waveFormat(1, 1000) + chunk("data", "abcd") + chunks);
}

std::string bext(std::string description, const std::string& originator = "") {
    description.resize(256);
    description += originator;
    description.resize(602);
    return chunk("bext", description);
}

std::string ixml(const std::string& content) {
    return chunk("iXML", "<?xml version='1.0'?><BWFXML>" + content + "</BWFXML>");
}

std::string syncSafe(size_t size) {
    return {0, 0, char(size >> 7U), char(size & 0x7FU)};
}

std::string id3(char version, char flags, const std::string& frames) {
    return "ID3"s + version + '\0' + flags + syncSafe(frames.size()) + frames;
}

std::string frame(const std::string& id, const std::string& body, int flags = 0) {
    return id + toBytes(body.size(), 4, big) + toBytes(flags, 2, big) + body;
}

std::string box(const std::string& type, const std::string& body) {
    return toBytes(body.size() + 8, 4, big) + type + body;
}

/// "name=value|name=value"
QString listed(const Metadata& metadata) {
    QStringList fields;
    for (const auto& [name, value] : metadata.fields) {
        fields += QString::fromStdString(name) + '=' + QString::fromStdString(value);
    }
    return fields.join('|');
}

} // namespace

class MetadataTest : public QObject {
    Q_OBJECT

private slots:
    void anEncodersSignatureIsNoDescription() {
        FieldCollector collector;
        collector.add(FieldOrigin{}, "Comment", "Processed by SoX");
        QCOMPARE(collector.fields(),
                 (std::map<std::string, std::string>{{"software", "Processed by SoX"}}));
    }

    void tagsGiveTheirFields_data() {
        QTest::addColumn<std::string>("bytes");
        QTest::addColumn<QString>("fields");
        const auto add = [](const char* name, const std::string& bytes, const QString& fields) {
            QTest::newRow(name) << bytes << fields;
        };
        const auto inWave = [&](const char* name, const std::string& chunks,
                                const QString& fields) { add(name, waveWith(chunks), fields); };
        const std::string user = "<USER><DESCRIPTION>Tür</DESCRIPTION></USER>";
        const std::string info = chunk("LIST", "INFO" + chunk("ICMT", "from INFO"));

        inWave("bext in Windows-1252", bext("T\xFCr\r\n\x96  zu\0old"s), "description=Tür – zu");
        inWave("bext full", bext(std::string(256, 'a'), "Me"),
               "description=" + QString(256, 'a') + "|originator=Me");
        inWave("bext short", chunk("bext", "Tür"), "description=Tür");
        inWave("bext of a recorder",
               bext("zSPEED=025.000-ND\r\nzTAKE=3\r\nzTRK1=Boom\r\nzTRK2=Lav\r\nzNOTE=Gate\r\n"),
               "notes=Gate|take=3|track_names=Boom; Lav");
        inWave("bext with an equals sign", bext("BPM=120 loop"), "description=BPM=120 loop");
        inWave("order of trust",
               info + bext("from bext") +
                   ixml("<ASWG><description>from ASWG</description></ASWG>" + user),
               "comment=from ASWG; from bext; from INFO|description=Tür");
        inWave("INFO stands in", bext("sTAKE=1") + info, "description=from INFO|take=1");
        inWave("INFO without padding",
               chunk("LIST", "INFOINAM\3\0\0\0abcIKEY\1\0\0\0kxIART\1\0\0\0m"s),
               "artist=m|keywords=k|title=abc");
        inWave("INFO size huge", chunk("LIST", "INFOINAM\xFF\xFF\xFF\xFFxyz"), "title=xyz");
        inWave("iXML padded", chunk("iXML", "\xEF\xBB\xBF<BWFXML>" + user + "</BWFXML>  \0\0 "s),
               "description=Tür");
        inWave("iXML in mixed case",
               chunk("IXML", "<bwfxml><User><CatId>A</CATID><FXName>B</fxname></USER>"),
               "category_id=A|effect_name=B");
        inWave("iXML unescaped",
               ixml("<USER><NOTES>R&D < 3 &amp; &#228; "
                    "\xE4</NOTES><MOOD><![CDATA[<B>]]></MOOD></USER>"),
               "mood=<B>|notes=R&D < 3 & ä ä");
        inWave("iXML cut off", chunk("iXML", "<BWFXML><SCENE>12</SCENE><USER><DESCRIPTION>Half a"),
               "description=Half a|scene=12");
        inWave("iXML with text in USER", ixml("<USER>sSCENE=4\nwindy</USER>"),
               "notes=windy|scene=4");
        inWave(
            "iXML with entities",
            chunk("iXML",
                  "<!DOCTYPE x [<!ENTITY e SYSTEM 'other.txt'>]><BWFXML><NOTE>&e;</NOTE></BWFXML>"),
            "notes=&e;");
        std::string wide = "\xFF\xFE";
        for (const char character : "<BWFXML><NOTE>wide</NOTE></BWFXML>"s) {
            wide += toBytes(character, 2);
        }
        inWave("iXML in UTF-16", chunk("iXML", wide), "notes=wide");
        inWave("ID3 chunk", chunk("id3 ", id3(3, 0, frame("TIT2", "\0T\xFCr"s))), "title=Tür");

        add("ID3v2.2", id3(2, 0, "TT2\0\0\4\0abcCOM\0\0\6\0eng\0x"s), "description=x|title=abc");
        add("ID3 in UTF-16",
            id3(3, 0,
                frame("COMM", "\1eng\xFF\xFE\0\0\xFF\xFE\0\x4E\xF3\x97"s) +
                    frame("TIT2", "\2\0h\0i"s)),
            "description=一音|title=hi");
        add("ID3 unsynchronised",
            id3(3, '\x80', "TIT2\0\0\0\5\0\0\1\xFF\0\xFEh\0"s + frame("TALB", "\0x"s)),
            "album=x|title=h");
        add("ID3 extended header",
            id3(3, 0x40, toBytes(6, 4, big) + std::string(6, 0) + frame("TIT2", "\0x"s)),
            "title=x");
        add("ID3v2.4 lists and lengths",
            id3(4, 0, frame("TPE1", "\0\0\0\4\3a\0b"s, 1) + frame("TXXX", "\3CatID\0WIND"s)),
            "artist=a; b|category_id=WIND");
        for (const std::string& size : {syncSafe(300), toBytes(300, 4, big)}) {
            add(size[2] == 2 ? "ID3v2.4 picture" : "ID3v2.4 picture with a plain size",
                id3(4, 0, "APIC" + size + "\0\0"s + std::string(300, 'p') + frame("TIT2", "\3x")),
                "title=x");
        }
        add("ID3 for machines",
            id3(3, 0,
                frame("COMM", "\0engiTunNORM\0 0000"s) +
                    frame("TXXX", "\0replaygain_track_gain\0-3"s) + frame("TCON", "\0(37)Foley"s)),
            "genre=Foley");
        add("ID3v1",
            id3(3, 0, frame("TIT2", "\0New"s)) + "TAG" + "Old" + std::string(27, 0) + "Me" +
                std::string(93, 0),
            "artist=Me|title=New");

        const auto data = [](const std::string& text) {
            return box("data", "\0\0\0\1\0\0\0\0"s + text);
        };
        add("MP4 free-form",
            box("ftyp", "M4A ") +
                box("moov",
                    box("udta", box("meta", toBytes(0, 4) +
                                                box("ilst", box("----", box("name", toBytes(0, 4) +
                                                                                        "FXName") +
                                                                            data("Slam")) +
                                                                box("desc", data("Tür")))))),
            "description=Tür|effect_name=Slam");
        add("AIFF comments",
            "FORM\0\0\0\0AIFF"s + chunk("COMT", "\0\1\0\0\0\0\0\0\0\3abc"s, big) +
                chunk("AUTH", "Me", big),
            "artist=Me|description=abc");
    }
    void tagsGiveTheirFields() {
        QFETCH(std::string, bytes);
        QFETCH(QString, fields);
        QCOMPARE(listed(readMetadata(Bytes(bytes), "")), fields);
    }

    void everyFormatsTagsAreRead() {
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        const ScratchFolder folder;
        const std::vector<std::string> names{"a.wav", "a.aif",  "a.caf", "a.flac", "a.ogg",
                                             "a.oga", "a.opus", "a.mp3", "a.m4a",  "a.wv"};
        // The long comment spreads over several Ogg pages.
        const std::string comment(70000, 'x');
        std::vector<std::string> outputs(names.size());
        std::ranges::transform(names, outputs.begin(), [&](const std::string& name) {
            return "-metadata comment=" + comment + " -metadata title=Tür音 " + name;
        });
        QVERIFY(runFfmpeg(folder.path(), writeSound(folder / "in.wav", sine(440, 0.1)), outputs));
        for (const std::string& name : names) {
            Metadata metadata = readMetadata(folder / name);
            QVERIFY2(metadata.fields["title"] == "Tür音", name.c_str());
            QVERIFY2(metadata.fields["description"] == comment.substr(0, 8000), name.c_str());
        }
    }

    void aUcsNameFillsInWhatTagsLeaveOut() {
        const Bytes file(waveWith(ixml("<USER><CATID>DOORMetl</CATID></USER>")));
        QCOMPARE(
            listed(readMetadata(file, "DOORWood-Barn_T\xFCr_XX_DEMO")),
            "category_id=DOORMetl|creator_id=XX|effect_name=Tür|source_id=DEMO|user_category=Barn");
    }

    void markersAreInSecondsAndInOrder() {
        const auto cue = [](int id, int frame) {
            return toBytes(id, 4) + toBytes(0, 4) + "data" + toBytes(0, 8) + toBytes(frame, 4);
        };
        const std::string labels =
            "adtl" + chunk("note", toBytes(7, 4) + "loud") + chunk("labl", toBytes(7, 4) + "Hit") +
            chunk("ltxt", toBytes(7, 4) + toBytes(250, 4)) + chunk("labl", toBytes(99, 4) + "lost");
        const std::string file =
            waveWith(chunk("LIST", labels) +
                     chunk("cue ", toBytes(UINT32_MAX, 4) + cue(1, 2000) + cue(7, 500)));
        QVERIFY((readMetadata(Bytes(file), "").markers ==
                 std::vector<Marker>{{0.5, 0.75, "Hit: loud"}, {2, 2, ""}}));

        const std::string aiff =
            "FORM\0\0\0\0AIFF"s +
            chunk("COMM", "\0\1\0\0\0\0\0\x10\x40\x08\xFA\0\0\0\0\0\0\0"s, big) +
            chunk("MARK", "\0\2\0\1\0\0\0\xFA\2In\0\0\2\0\0\x01\xF4\3Out"s, big) +
            chunk("SSND", std::string(10, 0), big);
        QVERIFY((readMetadata(Bytes(aiff), "").markers ==
                 std::vector<Marker>{{0.25, 0.25, "In"}, {0.5, 0.5, "Out"}}));
    }

    void hugeMetadataIsCutDown() {
        std::string fields;
        for (int index = 0; index < 5000; ++index) {
            fields += QString("<F%1>x</F%1>").arg(index).toStdString();
        }
        Metadata metadata =
            readMetadata(Bytes(waveWith(ixml("<USER>" + fields + "</USER>") + bext("Tür"))), "");
        QCOMPARE(metadata.fields.size(), 100U);
        QCOMPARE(metadata.fields["description"], "Tür");

        std::string nested;
        while (nested.size() < 3'000'000) {
            nested += "<A>";
        }
        QCOMPARE(listed(readMetadata(Bytes(waveWith(ixml("<NOTE>a</NOTE>" + nested))), "")),
                 "notes=a");
    }

    void recordersFilesAreRead() {
        REQUIRE_SHARED();
        const auto read = [](const char* name) {
            return readMetadata(sharedPath("sounds/recorders") / name);
        };
        QCOMPARE(listed(read("sound-devices-702t.WAV")),
                 "date=2018-12-31|originator=Sound Dev: 702T S#GR1112089007|project=BMH|scene=A101|"
                 "take=3|tape=18Y12M31|track_names=MKH516 A; Boom");
        QCOMPARE(listed(read("pro-tools.wav")), "date=2020-01-05|originator=Pro Tools");
        QCOMPARE(read("nuendo-ambisonic.wav").fields["description"],
                 "wavinfo Test Project Nuendo output");
        QCOMPARE(read("sampler-loop.wav").fields["engineer"], "Kelly Bailey");
        QVERIFY((read("sampler-loop.wav").markers ==
                 std::vector<Marker>{{0, 99510.0 / 22050, "Loop"}}));
        QVERIFY((read("izotope-rx-regions.wav").markers.at(1) ==
                 Marker{5000.0 / 48000, 10000.0 / 48000, "Marker 2: Marker Comment 1"}));

        Metadata soundminer = read("soundminer.wav");
        QCOMPARE(soundminer.fields["description"], "Description");
        QCOMPARE(soundminer.fields["comment"], "BWDescription; UserComments");
        QCOMPARE(soundminer.fields["category_id"], "CatID");
        QCOMPARE(soundminer.fields["keywords"], "Keywords");
        QCOMPARE(soundminer.markers.size(), 3U);
    }
};

QTEST_GUILESS_MAIN(MetadataTest)
#include "MetadataTest.moc"
