#include "core/analysis/learning/Random.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/decoding/SoundFileName.h"
#include "core/media/metadata/ReadMetadata.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <fstream>

namespace chunks_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::learning;
using namespace sonomorph::metadata;
using namespace sonomorph::testing;
using namespace std::string_literals;

namespace {

constexpr std::endian big = std::endian::big;

/// Starts in silence, and is exact in 16 bits.
Samples reference() {
    Samples samples = joined({silence(0.01), sine(440, 0.2)});
    for (float& sample : samples) {
        sample = std::round(sample * 32768) / 32768;
    }
    return samples;
}

std::string sized(const std::string& id, std::uint64_t size, const std::string& body) {
    return id + toBytes(size, 4) + body;
}

std::string randomBytes(size_t count) {
    std::string bytes(count, 0);
    std::ranges::generate(bytes, [random = Random(1)]() mutable { return char(random.next()); });
    return bytes;
}

std::string aiff(const std::string& type, const std::string& codec, const std::string& rest) {
    const std::string common = toBytes(1, 2, big) + toBytes(0, 4) + toBytes(16, 2, big) +
                               "\x40\x0E\xAC\x44\0\0\0\0\0\0"s + codec;
    return "FORM" + toBytes(0, 4) + type + chunk("COMM", common, big) + rest;
}

} // namespace

class ChunksTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;

    Decoded decodeBytes(const std::string& bytes) const {
        return decode(writeFile(folder_ / "sound", bytes));
    }

private slots:
    void oddLayoutsGiveExactlyTheAudio_data() {
        QTest::addColumn<std::string>("bytes");
        QTest::addColumn<QString>("warning");
        const auto add = [](const char* name, const std::string& bytes, const char* warning = "") {
            QTest::newRow(name) << bytes << warning;
        };
        const std::string audio = pcm16(reference());
        const std::string format = waveFormat();
        const std::string data = chunk("data", audio);
        const std::string info = chunk("LIST", "INFO" + chunk("ICMT", "a comment"));
        const std::string plain = wave(format + data);
        const char* open = "never closed";

        add("plain", plain);
        add("an empty data chunk first", wave(format + chunk("data", "") + data));
        add("format last", wave(data + info + format));
        for (const std::uint64_t size : {0U, 36U, 99999U, UINT32_MAX}) {
            add(("RIFF size " + std::to_string(size)).c_str(),
                sized("RIFF", size, plain.substr(8)));
        }
        for (const std::uint64_t size : {0U, 8192U, 0x7FFFF000U, 0x80000000U, UINT32_MAX}) {
            const std::string name = "data size " + std::to_string(size);
            const std::string chunks = format + sized("data", size, audio);
            add(name.c_str(), wave(chunks), open);
            add((name + ", tags after").c_str(), wave(chunks + info), open);
        }
        add("half a sample at the end", wave(format + sized("data", 0, audio + "x")), open);
        add("data size 8 over", wave(format + sized("data", audio.size() + 8, audio)));
        add("data size 8 over, tags after",
            wave(format + sized("data", audio.size() + 8, audio) + info));
        add("cut short", wave(format + sized("data", 2 * audio.size(), audio)), "cut short");
        add("no pad byte", wave(format + sized("note", 3, "abc") + data));
        add("no pad byte, twice",
            wave(sized("abcd", 1, "x") + sized("efgh", 1, "y") + format + data));
        add("pad byte is a letter", wave(format + sized("note", 3, "abcx") + data));
        add("chunk size too small",
            wave(format + sized("bext", 4, "some metadata and more") + data));
        add("chunk size too large", wave(sized("JUNK", 300, "ab") + format + data));
        add("chunk size huge",
            wave(format + sized("iXML", UINT32_MAX, "metadata\0\0\0\0"s) + data));
        add("format size too large", wave(sized("fmt ", 18, format.substr(8)) + data));
        add("zeros between chunks", wave("\0\0\0"s + format + std::string(101, 0) + data));
        add("empty and large chunks",
            wave(format + chunk("bext", "") + chunk("iXML", std::string(6'000'000, ' ')) + data));
        add("zeros after", plain + std::string(5000, 0));
        add("text after", plain + std::string(5000, 'x'));
        add("rubbish after", plain + randomBytes(5000));
        add("ID3 after", plain + "ID3\3\0\0\0\0\0\0"s + audio);
        add("ID3 before", "ID3\3\0\0\0\0\0\4abcd\0\0\0"s + plain);
        add("cut in the tags", plain + info.substr(0, 15));
        add("cut in an unknown chunk", plain + sized("DGDA", 90000, audio));
        add("wrong block size", wave(std::string(format).replace(20, 1, "\7") + data));
        add("extensible without extension", wave(waveFormat(1, rateHz, 16, 0xFFFE) + data));

        const auto wide = [&](const std::string& magic, std::uint64_t size) {
            return sized(magic, UINT32_MAX, "WAVE") +
                   chunk("ds64", toBytes(0, 8) + toBytes(size, 8) + std::string(12, 0)) + format +
                   sized("data", UINT32_MAX, audio) + info;
        };
        add("BW64", wide("BW64", audio.size()));
        add("RF64 never closed", wide("RF64", 0), open);
        add("RF64 cut short", wide("RF64", 1ULL << 33U), "cut short");

        const std::string bigAudio = pcm16(reference(), big);
        const std::string sound = chunk("SSND", toBytes(0, 8) + bigAudio, big);
        add("RIFX", "RIFX\0\0\0\0WAVE"s +
                        chunk("fmt ", "\0\1\0\1\0\0\xAC\x44\0\1\x58\x88\0\2\0\x10"s, big) +
                        chunk("data", bigAudio, big));
        add("AIFF", aiff("AIFF", "", sound));
        add("AIFF without a pad byte", aiff("AIFF", "", "NAME\0\0\0\3abc"s + sound));
        add("AIFF never closed", aiff("AIFF", "", "SSND" + std::string(12, 0) + bigAudio), open);
        add("AIFF with an offset",
            aiff("AIFF", "", chunk("SSND", "\0\0\0\2\0\0\0\0xx"s + bigAudio, big)));
        add("AIFC little-endian",
            aiff("AIFC", "sowt\0\0"s, chunk("SSND", toBytes(0, 8) + audio, big)));
    }
    void oddLayoutsGiveExactlyTheAudio() {
        QFETCH(std::string, bytes);
        QFETCH(QString, warning);
        const Decoded decoded = decodeBytes(bytes);
        QCOMPARE(decoded.failure.c_str(), "");
        QCOMPARE(decoded.format.sampleRateHz, rateHz);
        QCOMPARE(decoded.samples.size(), reference().size());
        QVERIFY(decoded.samples == reference());
        QVERIFY2(warning.isEmpty() ? decoded.warning.empty()
                                   : QString(decoded.warning.c_str()).contains(warning),
                 decoded.warning.c_str());
    }

    void samplesAreScaledByTheirContainer() {
        const auto first = [this](const std::string& format, const std::string& bytes) {
            return decodeBytes(wave(format + chunk("data", bytes))).samples.at(0);
        };
        QCOMPARE(first(waveFormat(1, 8000, 8), "\x40"), -0.5F);
        QCOMPARE(first(waveFormat(1, 8000, 12), toBytes(0x4000, 2)), 0.5F);
        QCOMPARE(first(waveFormat(1, 8000, 20), toBytes(0x800000, 3)), -1.0F);
        QCOMPARE(first(waveFormat(1, 8000, 32).replace(22, 1, "\x18"), toBytes(0x20000000, 4)),
                 0.25F);
        QCOMPARE(first(waveFormat(1, 8000, 64, 3), toBytes(std::bit_cast<uint64_t>(8.0), 8)), 8.0F);
    }

    void invalidFloatsBecomeSilenceWithAWarning() {
        std::string bytes;
        for (const float sample : {NAN, 32768.0F, INFINITY, -INFINITY, 1e30F, -0.5F}) {
            bytes += toBytes(std::bit_cast<uint32_t>(sample), 4);
        }
        const Decoded decoded =
            decodeBytes(wave(waveFormat(1, rateHz, 32, 3) + chunk("data", bytes)));
        QCOMPARE(decoded.samples, (Samples{0, 32768, 0, 0, 0, -0.5F}));
        QVERIFY(!decoded.warning.empty());
    }

    void filesOverFourGibibytesAreReadToTheirEnd_data() {
        constexpr std::uint64_t size = (1ULL << 32U) + 100000;
        const std::string format = waveFormat(2, 96000);
        QTest::addColumn<std::string>("header");
        QTest::newRow("wrapped size") << wave(format + sized("data", size, ""));
        QTest::newRow("largest size") << wave(format + sized("data", UINT32_MAX, ""));
        QTest::newRow("RF64") << sized("RF64", UINT32_MAX, "WAVE") +
                                     chunk("ds64",
                                           toBytes(0, 8) + toBytes(size, 8) + std::string(12, 0)) +
                                     format + sized("data", UINT32_MAX, "");
    }
    void filesOverFourGibibytesAreReadToTheirEnd() {
        QFETCH(std::string, header);
        constexpr std::int64_t frames = ((1LL << 32) + 100000) / 4;
        const std::filesystem::path path = writeFile(folder_ / "sparse.wav", header);
        std::filesystem::resize_file(path, header.size() + 4 * (frames - 1));
        std::ofstream(path, std::ios::app)
            << pcm16({0.5F, -0.25F}) << chunk("LIST", "INFO" + chunk("ICMT", "far out"));
        const Result<std::unique_ptr<AudioSource>> source = openAudio(path);
        (*source)->seek(frames - 2);
        QCOMPARE(readFrames(**source), (Samples{0, 0, 0.5F, -0.25F}));
        QCOMPARE(readMetadata(path).fields["description"], "far out");
    }

    void refusalsNameTheirCause_data() {
        QTest::addColumn<std::string>("bytes");
        QTest::addColumn<QString>("cause");
        const auto add = [](const char* cause, const std::string& bytes) {
            QTest::newRow(cause) << bytes << cause;
        };
        const std::string data = chunk("data", std::string(1200, 1));
        add("empty", "");
        add("zeros", std::string(9000, 0));
        add("web page", "\n<!DOCTYPE html><title>404</title>");
        add("is text", "\xFF\xFEh\0e\0l\0l\0o\0"s);
        add("playlist", "#EXTM3U\n#EXTINF:1,\nother.wav\n");
        add("text, not", "ffconcat version 1.0\nfile other.wav\n");
        add("ZIP", "PK\3\4" + randomBytes(100));
        add("macOS", "\0\5\x16\7\0\2\0\0Mac OS X"s);
        add("known format", randomBytes(2'000'000));
        add("start is damaged", pcm16(whiteNoise(12, 0.0002)));
        add("tags but no audio", "ID3\3\0\0\0\0\0\2ab"s);
        add("the audio's format", wave(waveFormat()).substr(0, 24));
        add("no audio", wave(waveFormat() + chunk("data", "") + chunk("LIST", "INFO")));
        add("before any", wave(waveFormat() + sized("data", 5000, "")));
        add("no channels", wave(waveFormat(0) + data));
        add("limit is 256", wave(waveFormat(257) + data));
        add("rate of 0 Hz", wave(waveFormat(1, 0) + data));
        add("768000 Hz", wave(waveFormat(1, 768001) + data));
        add("40 bits", wave(waveFormat(1, rateHz, 40) + data));
        add("codec", wave(waveFormat(1, rateHz, 16, 0x7777) + data));
        add("Wwise", wave(waveFormat(1, rateHz, 0, 0xFFFF) + data));
        add("index", "\0\0\0\x10"s + "ftypM4A " + std::string(4, 0));
    }
    void refusalsNameTheirCause() {
        QFETCH(std::string, bytes);
        QFETCH(QString, cause);
        const std::string failure = decodeBytes(bytes).failure;
        QVERIFY2(QString(failure.c_str()).contains(cause), failure.c_str());
    }

    void whatIsNoFileOrTooLongIsRefusedAtOnce() {
        if (makeNamedPipe(folder_ / "pipe.wav")) {
            QCOMPARE(decode(folder_ / "pipe.wav").failure,
                     "this is a pipe or a device, not a file");
            QVERIFY(readMetadata(folder_ / "pipe.wav").fields.empty());
        }
        QCOMPARE(decode(folder_.path()).failure, "this is a folder, not a file");
        QCOMPARE(decode(folder_ / "absent.wav").failure, "the file does not exist");

        const std::uint64_t size = 25ULL * 3600 * 4000;
        const std::string header = wave(waveFormat(1, 4000, 8) + sized("data", size, ""));
        const std::filesystem::path path =
            writeFile(folder_ / (isLinux ? "long\xFF.wav" : "long.wav"), header);
        std::filesystem::resize_file(path, header.size() + size);
        QCOMPARE(decode(path).failure, "the sound is longer than the limit of 24 hours");
    }

    void aFileThatShrinksWhileOpenGivesAWarning() {
        const std::filesystem::path path = writeSound(folder_ / "shrinks.wav", sine(440, 1));
        const Result<std::unique_ptr<AudioSource>> source = openAudio(path);
        std::filesystem::resize_file(path, 20044);
        QCOMPARE(readFrames(**source).size(), 10000U);
        QVERIFY(QString((*source)->warning().c_str()).contains("shorter"));
    }

    void soundDesignerFindsItsFork() {
        const auto number = [](std::uint64_t value, size_t width) {
            return toBytes(value, width, std::endian::big);
        };
        std::string texts;
        std::string entries;
        for (const auto& [id, text] :
             {std::pair{1002, "2"s}, {1000, "2"s}, {1001, "48000.0000"s}}) {
            entries += number(id, 2) + number(0, 3) + number(texts.size(), 3) + number(0, 4);
            texts += number(text.size() + 1, 4) + number(text.size(), 1) + text;
        }
        const std::string fork = number(16, 4) + number(16 + texts.size(), 4) + number(0, 8) +
                                 texts + std::string(24, 0) + number(28, 2) + number(0, 4) +
                                 "STR " + number(2, 2) + number(10, 2) + entries;
        const std::string appleDouble = number(0x0005160700020000, 8) + std::string(16, 0) +
                                        number(1, 2) + number(2, 4) + number(38, 4) +
                                        number(fork.size(), 4) + fork;
        // Its first sample is the magic number of AC-3.
        const Samples samples{0x0B77 / 32768.0F, 0.5F, -0.25F, 0};
        for (const auto& [place, bytes] : {std::pair{"b/._a.sd2", appleDouble},
                                           {"b/a.sd2.rsrc", fork},
                                           {"__MACOSX/b/._a.sd2", appleDouble}}) {
            const ScratchFolder folder;
            const std::filesystem::path path =
                writeFile(folder / "b/a.sd2", pcm16(samples, std::endian::big));
            writeFile(folder / place, bytes);
            QVERIFY((decode(path).format == AudioFormat{48000, 2, 16, false, "Sound Designer II"}));
            QCOMPARE(decode(path).samples, samples);
        }
        const std::string failure =
            decode(writeFile(folder_ / "lone.sd2", pcm16(sine(440, 0.1)))).failure;
        QVERIFY2(failure.find("resource fork") != std::string::npos, failure.c_str());
    }

    void namesWorthOpening() {
        for (const char* name : {"a.wav", "A.B.AIFF", ".hidden.flac", "\xFF.Mp3", "a.wav "}) {
            QVERIFY2(isSoundFileName(name), name);
        }
        for (const char* name : {"._a.wav", "wav", "a.wav.asd", "a.txt", "a.", ""}) {
            QVERIFY2(!isSoundFileName(name), name);
        }
    }

    void wasteBasketsAndSnapshotsArePassedOver() {
        for (const char* name :
             {"__MACOSX", ".Trash-1000", "@Recycle", "@Recently-Snapshot", ".@__thumb", "#recycle",
              "@sharesnap", ".recycle", ".Recycle.Bin", ".zfs", "~snapshot",
              "@GMT-2024.03.01-12.00.00", ".stversions", ".sync", ".dropbox.cache",
              "Backups.backupdb", "Network Trash Folder", "$Recycle.Bin",
              "S-1-5-21-1004336348-1177238915-682003330-1003"}) {
            QVERIFY2(isSystemFolderName(name), name);
        }
    }

    void aUsersOwnFolderIsNeverPassedOver() {
        for (const char* name :
             {"Trash", "Trashcan", "Recycle", "Recycle Bin", "Recycled", "RECYCLED", "RECYCLER",
              "Snapshots", "Sync", "Archive", "Backups", "Streams", "Temporary Items",
              "@Favourites", "#1 Hits", ".sounds", ".Qsync", ""}) {
            QVERIFY2(!isSystemFolderName(name), name);
        }
    }

    void anArchiveIsKnownByOneOfItsVolumes() {
        for (const char* name : {"a.zip", "A.B.RAR", "\xFF.7z", "a.zip ", "a.tar.gz", "a.7z.001",
                                 "a.part1.rar", "a.part001.rar", "a.party.rar", "a.part2.zip"}) {
            QVERIFY2(isArchiveName(name), name);
        }
        for (const char* name : {"._a.zip", "zip", "a.zip.wav", "a.gz", "a.7z.002", "a.z01",
                                 "a.r00", "a.part2.rar", "a.Part010.rar", ""}) {
            QVERIFY2(!isArchiveName(name), name);
        }
    }
};

const Suite suite = suiteOf<ChunksTest>();

} // namespace chunks_test

#include "ChunksTest.moc"
