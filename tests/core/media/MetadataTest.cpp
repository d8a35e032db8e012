#include "core/media/decoding/Bytes.h"
#include "core/media/metadata/FieldCollector.h"
#include "core/media/metadata/MarkerCollector.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/metadata/Signatures.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QProcess>
#include <QTest>

namespace metadata_test {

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
    return {0, char(size >> 14U), char((size >> 7U) & 0x7FU), char(size & 0x7FU)};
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

std::string info(const std::string& title) {
    return chunk("LIST", "INFO" + chunk("INAM", title));
}

std::string xmp(const std::string& attributes, const std::string& elements) {
    return "<x:xmpmeta><rdf:RDF><rdf:Description " + attributes + '>' + elements +
           "</rdf:Description></rdf:RDF></x:xmpmeta>";
}

/// Two seconds at 1 kHz.
std::string aiffWith(const std::string& chunks) {
    return "FORM\0\0\0\0AIFF"s +
           chunk("COMM", "\0\1\0\0\0\0\0\x10\x40\x08\xFA\0\0\0\0\0\0\0"s, big) + chunks +
           chunk("SSND", std::string(4008, 0), big);
}

std::string cafChunk(const std::string& id, const std::string& body) {
    return id + toBytes(body.size(), 8, big) + body;
}

/// Two seconds at 1 kHz.
std::string cafWith(const std::string& chunks) {
    return "caff\0\1\0\0"s +
           cafChunk("desc", toBytes(std::bit_cast<std::uint64_t>(1000.0), 8, big) +
                                "lpcm\0\0\0\0\0\0\0\2\0\0\0\1\0\0\0\1\0\0\0\x10"s) +
           chunks + cafChunk("data", std::string(4004, 0));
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
        for (const char* text : {"Lavf58.29.100", "Made with FL Studio 20", "Pro Tools",
                                 "LAME3.99r", "Created by Adobe Audition CC 2019 (Macintosh)"}) {
            QVERIFY2(!isSearchable("originator", text), text);
        }
        for (const char* text :
             {"Made with a spoon", "Grim reaper's scythe", "Live recorded", "2019"}) {
            QVERIFY2(isSearchable("description", text), text);
        }
        QVERIFY(isSearchable("title", "Reaper") && !isSearchable("software", "Anything"));
    }

    void codePagesAreGuessed() {
        for (const auto& [bytes, title] : std::vector<std::pair<std::string, std::string>>{
                 {"Fen\352tre \340 c\364t\351, 20"
                  " \260C",
                  "Fenêtre à côté, 20 °C"},
                 {"it\222s a pi\361a", "it’s a piña"},
                 {"\303\360\356\354 \342\344\340\353\350, \357\356\362\356\354 "
                  "\361\350\353\374\355\373\351 \344\356\346\344\374",
                  "Гром вдали, потом сильный дождь"},
                 {"\214\303\202\242\226\330\202\314\203h\203A\202\252\202\344\202\301"
                  "\202\255\202\350\202\306\212J\202\255\211\271\202\305\202\267",
                  "古い木のドアがゆっくりと開く音です"},
                 {"\324\266\264\246\265\304\300\327\311\371\243\254\310\273\272\363\317\302"
                  "\306\360\301\313\264\363\323\352\243\254\267\347\322\262\272\334\264\363",
                  "远处的雷声，然后下起了大雨，风也很大"},
                 {"\273\267\263B\252\272\271p\301n\241A\265M\253\341\244U"
                  "\260_\244F\244j\253B\241A\255\267\244]\253\334\244j",
                  "遠處的雷聲，然後下起了大雨，風也很大"},
                 {"\304\365\355\341\364\336 \342\361\357\367\336 \360\334\355\371 "
                  "\363\364\347 \363\364\335\343\347",
                  "Δυνατή βροχή πάνω στη στέγη"},
                 {"Skrzypi\271ca furtka,"
                  " p\363\237niej \234piew pta"
                  "k\363w",
                  "Skrzypiąca furtka, później śpiew ptaków"},
             }) {
            QCOMPARE(readMetadata(Bytes(waveWith(info(bytes))), "").fields["title"].c_str(),
                     title.c_str());
        }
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
        const std::string comment = chunk("LIST", "INFO" + chunk("ICMT", "from INFO"));

        inWave("bext in Windows-1252", bext("T\xFCr\r\n\x96  zu\0old"s), "description=Tür – zu");
        inWave("bext full", bext(std::string(256, 'a'), "Me"),
               "description=" + QString(256, 'a') + "|originator=Me");
        inWave("bext short", chunk("bext", "Tür"), "description=Tür");
        inWave("bext of a recorder",
               bext("zSPEED=025.000-ND\r\nzTAKE=3\r\nzTRK1=Boom\r\nzTRK2=Lav\r\nzNOTE=Gate\r\n"),
               "notes=Gate|take=3|track_names=Boom; Lav");
        inWave("bext with an equals sign", bext("BPM=120 loop"), "description=BPM=120 loop");
        inWave("order of trust",
               comment + bext("from bext") +
                   ixml("<ASWG><description>from ASWG</description></ASWG>" + user),
               "comment=from ASWG; from bext; from INFO|description=Tür");
        inWave("INFO stands in", bext("sTAKE=1") + comment, "description=from INFO|take=1");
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

        inWave("time reference", chunk("bext", std::string(338, 0) + toBytes(5'000'000'000, 8)),
               "time_reference=5000000000");
        inWave("declared code page", info("\xE8\xE0s") + chunk("CSET", toBytes(1257, 8)),
               "title=čąs");
        inWave("characters lost in INFO",
               info("?\xF3"
                    "d?") +
                   chunk("id3 ", id3(4, 0, frame("TIT2", "\3Łódź"))),
               "title=Łódź");
        inWave("a true question",
               info("Who?") + chunk("id3 ", id3(4, 0, frame("TIT2", "\3Wer klopft hier so spät"))),
               "title=Wer klopft hier so spät; Who?");
        inWave("XMP after other tags",
               chunk("_PMX", xmp("xmpDM:scene='4A' xmp:ModifyDate='2020'",
                                 "<dc:title><rdf:Alt><rdf:li>Other</rdf:li><rdf:li>Tür</rdf:li></"
                                 "rdf:Alt></dc:title>")) +
                   info("Door"),
               "keywords=Tür|scene=4A|title=Door");
        add("XMP in ID3", id3(3, 0, frame("PRIV", "XMP\0"s + xmp("xmpDM:genre='Foley'", ""))),
            "genre=Foley");
        add("XMP in AIFF", aiffWith(chunk("APPL", "XMP " + xmp("xmpDM:artist='Me'", ""), big)),
            "artist=Me");
        const auto acid = [](int flags) {
            return chunk("acid", toBytes(flags, 4) + toBytes(61, 16) +
                                     toBytes(std::bit_cast<std::uint32_t>(93.5F), 4));
        };
        inWave("ACID", acid(2), "key=C#|tempo=93.5");
        inWave("ACID one-shot", acid(1), "");
        add("Apple Loop in AIFF",
            aiffWith(chunk("basc", "\0\0\0\1\0\0\0\3\0\x39\0\1\0\4\0\4\0\1"s, big)),
            "key=A minor|tempo=90");
        add("Apple Loop in CAF",
            cafWith(cafChunk(
                "uuid", "\x29\x81\x92\x73\xB5\xBF\x4A\xEF\xB7\x8D\x62\xD1\xEF\x90\xBB\x2C\0\0\0\3"
                        "beat count\0"
                        "4\0category\0Bass\0descriptors\0Dry,Dark\0"s)),
            "category=Bass|keywords=Dry; Dark|tempo=120");
        inWave("GUANO",
               chunk("guan",
                     "GUANO|Version: 1.0\nSpecies Auto ID: MYLU\nWA|Gain: 12\nNote: Two\\nlines\n"),
               "notes=Two lines|species=MYLU");
        const auto soundInfo = [](const std::string& form, const std::string& object) {
            return id3(3, 0,
                       frame("GEOB", "\0\0\0com.native-instruments."s + form + ".soundinfo" + '\0' +
                                         object));
        };
        add("Native Instruments' MessagePack",
            soundInfo("nks", "\x83\xA4name\xA4Kick\xA5tempo\0\xA5types\x91\x92\xA5Toms!\xA3Low"s),
            "keywords=Toms!; Low|title=Kick");
        const auto counted = [](const std::string& text) {
            std::string bytes = toBytes(text.size(), 4);
            for (const char character : text) {
                bytes += toBytes(character, 2);
            }
            return bytes;
        };
        add("Native Instruments' UTF-16",
            soundInfo("nisound", std::string(12, 0) + counted("Kick") + counted("Me") +
                                     std::string(44, 0) + toBytes(1, 4) + counted("Kit") +
                                     toBytes(1, 4) + counted("\\:Drums\\:Clap")),
            "artist=Me|keywords=Drums; Clap|library=Kit|title=Kick");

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
        add("QuickTime keys",
            box("moov", box("meta", box("hdlr", "") +
                                        box("keys", toBytes(0, 8) +
                                                        box("mdta", "com.apple.quicktime.model") +
                                                        box("mdta", "com.apple.quicktime.title")) +
                                        box("ilst", box(toBytes(1, 4, big), data("Phone")) +
                                                        box(toBytes(2, 4, big), data("Owl"))))),
            "title=Owl");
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
        const std::vector<std::string> names{"a.wav",  "a.aif", "a.caf", "a.flac", "a.ogg", "a.oga",
                                             "a.opus", "a.mp3", "a.m4a", "a.wv",   "a.mka"};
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
            aiffWith(chunk("MARK", "\0\2\0\1\0\0\0\xFA\2In\0\0\2\0\0\x01\xF4\3Out"s, big));
        QVERIFY((readMetadata(Bytes(aiff), "").markers ==
                 std::vector<Marker>{{0.25, 0.25, "In"}, {0.5, 0.5, "Out"}}));
    }

    void otherMarkersAreRead() {
        const auto markersOf = [](const std::string& bytes) {
            return readMetadata(Bytes(bytes), "").markers;
        };
        const auto mark = [](const char* type, double frame, int id) {
            return type + toBytes(std::bit_cast<std::uint64_t>(frame), 8, big) +
                   toBytes(id, 4, big) + std::string(12, 0);
        };
        const auto count = [](int number) { return toBytes(number, 8, big); };
        QVERIFY((markersOf(cafWith(
                     cafChunk("strg", toBytes(1, 4, big) + toBytes(7, 4, big) + count(0) + "Hit") +
                     cafChunk("mark", count(3) + mark("slbg", 100, 0) + mark("slen", 200, 0) +
                                          mark("indx", NAN, 0)) +
                     cafChunk("regn", count(1) + toBytes(7, 4, big) + count(2) +
                                          mark("rbeg", 500, 0) + mark("rend", 750, 0)))) ==
                 std::vector<Marker>{{0.1, 0.2, "Loop"}, {0.5, 0.75, "Hit"}}));

        const std::string adobe =
            chunk("_PMX", xmp("", "<xmpDM:Tracks><rdf:Bag><rdf:li><xmpDM:frameRate>f1000</"
                                  "xmpDM:frameRate><xmpDM:markers><rdf:Seq>"
                                  "<rdf:li xmpDM:startTime='250' xmpDM:duration='500' "
                                  "xmpDM:name='A'/></rdf:Seq></xmpDM:markers>"
                                  "</rdf:li></rdf:Bag></xmpDM:Tracks>"));
        QVERIFY((markersOf(waveWith(adobe)) == std::vector<Marker>{{0.25, 0.75, "A"}}));
        const std::string cue = chunk("cue ", toBytes(1, 4) + std::string(20, 0) + toBytes(250, 4));
        QCOMPARE(markersOf(waveWith(adobe + cue)).size(), 1U);

        const auto tagged = [](const std::string& frames) {
            return waveWith(chunk("id3 ", id3(3, 0, frames)));
        };
        QVERIFY(
            (markersOf(tagged(frame("TXXX", "\0LOOP_START\0"
                                            "500"s) +
                              frame("TXXX", "\0LoopEnd\0"
                                            "1500"s))) == std::vector<Marker>{{0.5, 1.5, "Loop"}}));
        QVERIFY((markersOf(tagged(frame(
                     "TXXX", "\0CUESHEET\0TRACK 01 AUDIO\n TITLE \"B\"\n INDEX 01 01:02:15"s))) ==
                 std::vector<Marker>{{62.2, 62.2, "B"}}));
    }

    void everyKindOfMarkerIsReadUpToTheLimitAndThenWarns() {
        for (const std::size_t count : {mostMarkers, mostMarkers + 1, 3 * mostMarkers}) {
            std::string cues = toBytes(count, 4);
            std::string loops = std::string(28, 0) + toBytes(count, 8);
            std::string marks = toBytes(count, 2, big);
            std::string chapters;
            std::string sheet;
            std::string comments = toBytes(0, 4) + toBytes(2 * count, 4);
            for (std::size_t index = 0; index < count; ++index) {
                const std::string number = std::to_string(index);
                cues += toBytes(index, 4) + std::string(16, 0) + toBytes(index, 4);
                loops += toBytes(0, 8) + toBytes(index, 4) + toBytes(index + 1, 4) + toBytes(0, 8);
                marks += toBytes(index, 2, big) + toBytes(index, 4, big) + "\1a";
                chapters +=
                    frame("CHAP", number + '\0' + toBytes(index, 4, big) + std::string(12, 0));
                sheet += "INDEX 01 " + number + ":00:00\n";
                for (const std::string& line :
                     {"CHAPTER" + number + "=1", "CHAPTER" + number + "NAME=a"}) {
                    comments += toBytes(line.size(), 4) + line;
                }
            }
            const std::map<std::string, std::string> files{
                {"cue", waveWith(chunk("cue ", cues))},
                {"smpl", waveWith(chunk("smpl", loops))},
                {"MARK", aiffWith(chunk("MARK", marks, big))},
                {"CHAP", waveWith(chunk("id3 ", id3(3, 0, chapters)))},
                {"sheet",
                 waveWith(chunk("id3 ", id3(3, 0, frame("TXXX", "\0CUESHEET\0"s + sheet))))},
                {"Vorbis", "fLaC\0\0\0\x22"s + std::string(34, 0) + "\x84" +
                               toBytes(comments.size(), 3, big) + comments}};
            for (const auto& [kind, file] : files) {
                const auto [metadata, warning] = readMetadataAndWarning(Bytes(file), "");
                QVERIFY2(metadata.markers.size() == mostMarkers, kind.c_str());
                QVERIFY2(warning.empty() == (count == mostMarkers), kind.c_str());
            }
        }
    }

    void everyFormatsChaptersAreRead() {
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        const ScratchFolder folder;
        writeFile(folder / "chapters",
                  ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=4\ntitle=One\n"
                  "[CHAPTER]\nTIMEBASE=1/10\nSTART=4\nEND=9\ntitle=Tür\n");
        QVERIFY(runFfmpeg(
            folder.path(), writeSound(folder / "in.wav", sine(440, 1)),
            {"-i chapters a.mp3", "a.opus", "a.m4a", "a.mka", "-movflags disable_chpl a.mov"}));
        for (const char* name : {"a.mp3", "a.opus", "a.m4a", "a.mka", "a.mov"}) {
            const std::vector<Marker> markers = readMetadata(folder / name).markers;
            QVERIFY2(markers.size() == 2 && std::abs(markers[1].startS - 0.4) < 0.01 &&
                         markers[1].label == "Tür",
                     name);
        }
    }

    void compressedFilesKeepTheirChunks() {
        const ScratchFolder folder;
        const std::string cue =
            chunk("cue ", toBytes(1, 4) + std::string(20, 0) + toBytes(4000, 4));
        const std::filesystem::path source = writeFile(
            folder / "a.wav",
            wave(waveFormat(1, 8000, 8) + bext("Gate") + chunk("data", std::string(9001, 'x')) +
                 chunk("JUNK", std::string(100'000, 0)) + ixml("<SCENE>9</SCENE>") + cue));
        REQUIRE_INSTALLED(QProcess::execute("flac", {"--totally-silent", "--keep-foreign-metadata",
                                                     source.string().c_str()}) == 0,
                          "flac");
        REQUIRE_INSTALLED(
            QProcess::execute("wavpack", {"-q", "-w", "Artist=Me", source.string().c_str()}) == 0,
            "wavpack");
        QCOMPARE(listed(readMetadata(folder / "a.flac")), "description=Gate|scene=9");
        QCOMPARE(listed(readMetadata(folder / "a.wv")), "artist=Me|description=Gate|scene=9");
        for (const char* name : {"a.flac", "a.wv"}) {
            QVERIFY2((readMetadata(folder / name).markers == std::vector<Marker>{{0.5, 0.5, ""}}),
                     name);
        }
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
                 "take=3|tape=18Y12M31|time_reference=2191661476|track_names=MKH516 A; Boom");
        QCOMPARE(listed(read("pro-tools.wav")),
                 "date=2020-01-05|originator=Pro Tools|time_reference=676200");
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
        QCOMPARE(soundminer.fields["keywords"], "Keywords; FeaturedInstrument");
        QCOMPARE(soundminer.markers.size(), 3U);
    }
};

const Suite suite = suiteOf<MetadataTest, QCoreApplication>();

} // namespace metadata_test

#include "MetadataTest.moc"
