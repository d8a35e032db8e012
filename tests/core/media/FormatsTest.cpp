#include "core/analysis/learning/Random.h"
#include "core/base/table/Table.h"
#include "core/base/text/Words.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/metadata/ReadMetadata.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QProcess>
#include <QTest>

#include <fcntl.h>
#include <unistd.h>

namespace formats_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::learning;
using namespace sonomorph::metadata;
using namespace sonomorph::table;
using namespace sonomorph::text;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr double lengthS = 3;

struct Form {
    const char* file;
    const char* options;
    const char* name;
    int bitDepth;
    double mostExtraS = 0.001; ///< codecs without a way to state their length add padding
};

const std::vector<Form> forms{
    {"24.wav", "-c:a pcm_s24le", "WAV", 24},
    {"rf64.wav", "-rf64 always", "RF64", 16},
    {"alaw.wav", "-c:a pcm_alaw", "WAV A-law", 0},
    {"ms.wav", "-c:a adpcm_ms", "WAV ADPCM", 0, 0.03},
    {"ima.wav", "-c:a adpcm_ima_wav", "WAV ADPCM", 0, 0.03},
    {"piped-ima.wav", "-c:a adpcm_ima_wav -seekable 0", "WAV ADPCM", 0, 0.03},
    {"yamaha.wav", "-c:a adpcm_yamaha", "WAV ADPCM", 0, 0.03},
    {"gsm.wav", "-c:a libgsm_ms -ar 8000 -ac 1", "WAV GSM", 0, 0.09},
    {"mp3.wav", "-c:a libmp3lame", "WAV MP3", 0, 0.06},
    {"float.w64", "-c:a pcm_f32le", "Wave64", 32},
    {"piped.w64", "-seekable 0", "Wave64", 16},
    {"24.aif", "-c:a pcm_s24be", "AIFF", 24},
    {"float.aif", "-c:a pcm_f64be", "AIFC", 64},
    {"ima.aif", "-c:a adpcm_ima_qt", "AIFC ADPCM", 0, 0.002},
    {"piped.caf", "-c:a pcm_s24le -seekable 0", "CAF", 24},
    {"float.caf", "-c:a pcm_f32be", "CAF", 32},
    {"alac.caf", "-c:a alac", "CAF ALAC", 16},
    {"a.au", "", "AU", 16},
    {"a.flac", "", "FLAC", 16},
    {"piped.flac", "-seekable 0", "FLAC", 16},
    {"flac.oga", "", "Ogg FLAC", 16},
    {"a.ogg", "-c:a libvorbis", "Ogg Vorbis", 0},
    {"b.ogg", "-c:a libvorbis -q:a 1", "Ogg Vorbis", 0},
    {"a.opus", "-c:a libopus", "Ogg Opus", 0},
    {"b.opus", "-c:a libopus -b:a 32k", "Ogg Opus", 0},
    {"a.mp3", "", "MP3", 0},
    {"low.mp3", "-ar 8000 -b:a 8k", "MP3", 0},
    {"no-length.mp3", "-q:a 9 -write_xing 0", "MP3", 0, 0.06},
    {"jitter.opus", R"(-page_duration 100000 -af asetpts=PTS+lt(T\,0.5)*gt(T\,0)*450)", "Ogg Opus",
     0, 0.001},
    {"late.opus", R"(-page_duration 2000000 -af asetpts=PTS+gt(T\,2.5)*900)", "Ogg Opus", 0, 0.02},
    {"a.mp2", "", "MP2", 0, 0.03},
    {"aac.m4a", "-aac_pns 0 -movflags faststart", "M4A AAC", 0},
    {"alac.m4a", "-c:a alac -sample_fmt s32p", "M4A ALAC", 24},
    {"a.aac", "", "AAC", 0, 0.05},
    {"a.wv", "", "WavPack", 16},
    {"piped.wv", "-seekable 0", "WavPack", 16},
    {"float.wv", "-sample_fmt fltp", "WavPack", 32},
    {"a.tta", "", "TTA", 16},
    {"a.ac3", "", "AC-3", 0, 0.04},
    {"a.wma", "", "WMA", 0, 0.05},
    {"a.mka", "-c:a flac", "Matroska FLAC", 16},
    {"a.avi", "-c:a pcm_s16le", "AVI", 16},
    {"a.m2ts", "-c:a ac3", "MPEG-TS AC-3", 0, 0.04},
};

Samples reference() {
    return interleaved({glide(100, 700, lengthS), glide(600, 150, lengthS)});
}

double rmsOf(const Samples& samples, size_t first = 0, size_t step = 1) {
    double sum = 0;
    for (size_t index = first; index < samples.size(); index += step) {
        sum += samples[index] * samples[index];
    }
    return std::sqrt(sum * double(step) / double(samples.size()));
}

/// The first frame at which a seek gives other audio than reading from the start does, or -1.
std::int64_t firstWrongSeek(const fs::path& path, const Decoded& whole) {
    const size_t channels = whole.format.channels;
    const size_t frames = whole.samples.size() / channels;
    // Opus never quite regains its state; being one frame off would differ ten times as much.
    const float lossyTolerance = whole.format.name == "Ogg Opus" ? 0.01F : 0.001F;
    const float tolerance = whole.format.bitDepth > 0 ? 0 : lossyTolerance;
    const Result<std::unique_ptr<AudioSource>> source = openAudio(path);
    for (const size_t frame : {frames * 3 / 4, size_t(1), frames - 1, frames / 3, frames, size_t(0),
                               frames + 99999, frames / 2, frames / 2 + 1001, frames * 9 / 10}) {
        (*source)->seek(std::int64_t(frame));
        const std::span<const float> rest =
            std::span(whole.samples).subspan(std::min(frame, frames) * channels);
        if (!std::ranges::equal(readFrames(**source, 1000),
                                rest.first(std::min(rest.size(), 1000 * channels)),
                                [=](float a, float b) { return std::abs(a - b) <= tolerance; })) {
            return std::int64_t(frame);
        }
    }
    return -1;
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;
    int standardError_ = -1;

    std::string bytesOf(const std::string& name) const { return readFile(folder_ / name); }
    fs::path changed(const std::string& bytes) const {
        return writeFile(folder_ / "changed", bytes);
    }

private slots:
    void initTestCase() {
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        std::vector<std::string> outputs(forms.size());
        std::ranges::transform(forms, outputs.begin(), [](const Form& form) {
            return std::string(form.options) + ' ' + form.file;
        });
        QVERIFY(runFfmpeg(folder_.path(),
                          writeSound(folder_ / "source.wav", reference(), rateHz, 2), outputs));
    }

    // No decoder may print, whatever it is given.
    void init() {
        standardError_ = dup(STDERR_FILENO);
        const int file = open(writeFile(folder_ / "chatter", "").string().c_str(), O_WRONLY);
        dup2(file, STDERR_FILENO);
        close(file);
    }
    void cleanup() {
        dup2(standardError_, STDERR_FILENO);
        close(standardError_);
        QCOMPARE(bytesOf("chatter").c_str(), "");
    }

    /// Must be the first test.
    void ffmpegIsLoadedOnlyWhenNeeded() {
        const auto isLoaded = [] { return isLibraryLoaded("avformat"); };
        for (const char* name :
             {"24.wav", "ima.wav", "a.flac", "a.ogg", "a.opus", "a.mp3", "a.wv"}) {
            QVERIFY(!decode(folder_ / name).samples.empty());
        }
        QVERIFY(!decode(changed("not a sound")).failure.empty());
        QVERIFY(!isLoaded());
        decode(folder_ / "aac.m4a");
        QVERIFY(isLoaded());
    }

    void everyFormatDecodesAndSeeksExactly_data() {
        QTest::addColumn<size_t>("index");
        for (size_t index = 0; index < forms.size(); ++index) {
            QTest::newRow(forms[index].file) << index;
        }
    }
    void everyFormatDecodesAndSeeksExactly() {
        QFETCH(size_t, index);
        const Form& form = forms[index];
        const fs::path path = changed(bytesOf(form.file)); // without its extension
        const Decoded decoded = decode(path);
        QCOMPARE(decoded.failure.c_str(), "");
        QCOMPARE(decoded.format.name.c_str(), form.name);
        QCOMPARE(decoded.format.bitDepth, form.bitDepth);
        QCOMPARE(decoded.format.isFloat, QString(form.file).startsWith("float"));
        QVERIFY2(decoded.warning.empty() || QString(form.file).startsWith("piped"),
                 decoded.warning.c_str());
        QVERIFY2(std::abs(decoded.durationS() - lengthS) <= form.mostExtraS,
                 std::to_string(decoded.durationS()).c_str());
        const Samples source = decode(folder_ / "source.wav").samples;
        if (form.bitDepth > 0) {
            QVERIFY(decoded.samples == source);
        } else if (decoded.format.channels == 2) {
            QVERIFY(std::abs(rmsOf(decoded.samples) / rmsOf(source) - 1) < 0.2);
        }
        QCOMPARE(firstWrongSeek(path, decoded), -1);
    }

    void damagedFilesGiveWhatTheyHave_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"a.flac", "piped.flac", "a.ogg", "a.opus", "a.mp3",
                                 "no-length.mp3", "aac.m4a", "a.wv"}) {
            QTest::newRow(name) << name;
        }
    }
    void damagedFilesGiveWhatTheyHave() {
        QFETCH(QString, name);
        const std::string bytes = bytesOf(name.toStdString());
        const Decoded whole = decode(changed(bytes));

        const Decoded tagged = decode(changed(bytes + "TAG" + std::string(125, ' ')));
        QVERIFY(tagged.samples == whole.samples && tagged.warning.empty());

        const Decoded cut = decode(changed(bytes.substr(0, bytes.size() * 4 / 5)));
        QVERIFY(!cut.warning.empty());
        QVERIFY(cut.durationS() > 1.9 && cut.durationS() < 2.9);
        QVERIFY(std::equal(cut.samples.begin(), cut.samples.end(), whole.samples.begin()));

        std::string holed = bytes;
        std::generate_n(&holed[bytes.size() / 2], 600,
                        [random = Random(1)]() mutable { return char(random.next()); });
        const Decoded mended = decode(changed(holed));
        QVERIFY(!mended.warning.empty());
        QVERIFY(mended.durationS() > 0.9);
        if (whole.format.bitDepth > 0) {
            QCOMPARE(mended.samples.size(), whole.samples.size());
            QVERIFY(std::equal(whole.samples.end() - 20000, whole.samples.end(),
                               mended.samples.end() - 20000));
            QCOMPARE(firstWrongSeek(changed(holed), mended), -1);
        }
    }

    void randomDamageEndsInAudioOrAReason() {
        Random random(1);
        for (const Form& form : forms) {
            for (int trial = 0; trial < 12; ++trial) {
                std::string bytes = bytesOf(form.file).substr(0, 1 + random.below(20000));
                for (int count = 0; count < trial; ++count) {
                    bytes[random.below(std::min<size_t>(bytes.size(), 300))] = char(random.next());
                }
                const Decoded decoded = decode(changed(bytes));
                QVERIFY2(decoded.failure.empty() != decoded.samples.empty(), form.file);
                QVERIFY2(std::isfinite(rmsOf(joined({decoded.samples, {0}}))), form.file);
            }
        }
    }

    void aFlacHeaderIsNotBelieved() {
        const Samples whole = decode(folder_ / "a.flac").samples;
        for (const std::uint64_t frames : {5000ULL, 999999ULL, 0xFFFFFFFFULL}) {
            const fs::path path =
                changed(bytesOf("a.flac").replace(22, 4, toBytes(frames, 4, std::endian::big)));
            QVERIFY(decode(path).samples == whole);
            QCOMPARE(firstWrongSeek(path, decode(path)), -1);
        }
    }

    void flacOfThirtyTwoBitsIsRead() {
        QVERIFY(runFfmpeg(folder_.path(), folder_ / "source.wav", {"-c:a pcm_s32le 32.wav"}));
        const Samples source = decode(folder_ / "32.wav").samples;
        for (const char* container : {"--no-ogg", "--ogg"}) {
            const fs::path path = folder_ / "deep";
            REQUIRE_INSTALLED(QProcess::execute("flac", {"--totally-silent", "-f", container, "-o",
                                                         path.string().c_str(),
                                                         (folder_ / "32.wav").string().c_str()}) ==
                                  0,
                              "flac");
            const Decoded deep = decode(path);
            QCOMPARE(deep.format.bitDepth, 32);
            QVERIFY(deep.samples == source && deep.warning.empty());
            QCOMPARE(firstWrongSeek(path, deep), -1);

            std::string bytes = bytesOf("deep");
            QVERIFY(!decode(changed(bytes.substr(0, bytes.size() / 2))).warning.empty());
            const Decoded holed = decode(changed(bytes.replace(bytes.size() / 2, 99, 99, 'x')));
            QVERIFY(holed.samples.size() == source.size() && !holed.warning.empty());
        }
    }

    void opusIsDecodedAtItsOwnRate() {
        QVERIFY(runFfmpeg(folder_.path(), folder_ / "source.wav", {"-ar 16000 low.opus"}));
        const Decoded decoded = decode(folder_ / "low.opus");
        QCOMPARE(decoded.format.sampleRateHz, 48000);
        QVERIFY(std::abs(decoded.durationS() - lengthS) < 0.001);
        QCOMPARE(firstWrongSeek(folder_ / "low.opus", decoded), -1);
    }

    void applesGaplessDataTrimsAnMp3() {
        QVERIFY(runFfmpeg(folder_.path(), folder_ / "source.wav",
                          {"-write_xing 0 -id3v2_version 0 bare.mp3"}));
        const auto tagged = [this](const std::string& numbers) {
            const std::string comment = std::string("\0engiTunSMPB\0 00000000 ", 23) + numbers;
            const std::string frame =
                "COMM" + toBytes(comment.size(), 4, std::endian::big) + toBytes(0, 2) + comment;
            return changed("ID3\3" + toBytes(frame.size(), 6, std::endian::big) + frame +
                           bytesOf("bare.mp3"));
        };
        // LAME's delay of 576, and the 132,300 frames that it was given.
        const fs::path path = tagged("00000240 000004F4 00000000000204CC");
        const Decoded decoded = decode(path);
        QVERIFY(std::ranges::equal(decoded.samples, decode(folder_ / "a.mp3").samples,
                                   [](float a, float b) { return std::abs(a - b) < 0.001F; }));
        QCOMPARE(firstWrongSeek(path, decoded), -1);
        QVERIFY(decode(tagged("00000240 000004F4 00000000000004CC")).durationS() > lengthS);
    }

    void aVideoGivesItsSoundOrSaysThatItHasNone() {
        const std::string picture = "-f lavfi -i color=s=16x16:d=3:r=2 -c:v mpeg4 ";
        QVERIFY(runFfmpeg(folder_.path(), folder_ / "source.wav",
                          {picture + "video.mp4", "-an -c:v mpeg4 mute.mov"}));
        const Decoded video = decode(folder_ / "video.mp4");
        QCOMPARE(video.format.name.c_str(), "MP4 AAC");
        QVERIFY(std::abs(video.durationS() - lengthS) < 0.001);
        QVERIFY(QString(decode(folder_ / "mute.mov").failure.c_str()).contains("no sound"));
    }

    void joinedFilesAreReadWhole() {
        for (const auto& [first, second] :
             {std::pair{"a.ogg", "b.ogg"}, {"a.opus", "b.opus"}, {"a.mp3", "a.mp3"}}) {
            const fs::path path = changed(bytesOf(first) + bytesOf(second));
            const Decoded decoded = decode(path);
            QVERIFY2(std::abs(decoded.durationS() - 2 * lengthS) < 0.1, first);
            QCOMPARE(decoded.warning.c_str(), "");
            QCOMPARE(firstWrongSeek(path, decoded), -1);
        }
    }

    void streamsAreFoundInsideOtherBytes() {
        const std::string tag("ID3\4\0\0\0\0\0\2ab", 12);
        const auto inWave = [](int codec, const std::string& stream) {
            return wave(waveFormat(2, rateHz, 16, codec) + chunk("data", stream));
        };
        const std::string mp3 = bytesOf("a.mp3");
        const std::string paddedTags = tag + tag + std::string(50000, 0);
        for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
                 {"a.ogg", inWave(0x674F, bytesOf("a.ogg"))},
                 {"a.ogg", inWave(0x6771, bytesOf("a.ogg"))},
                 {"a.mp3", inWave(0x55, mp3)},
                 {"a.mp3", paddedTags + mp3},
                 {"a.mp3", "\xFF\xFB rubbish" + mp3},
                 {"a.mp3",
                  std::string(mp3).replace(7, 1, "\1")}, // a tag that claims 16 KB too much
                 {"a.flac",
                  bytesOf("a.flac").replace(43, 3, "\xFF\xFF\xFF")}, // and wrong block sizes
                 {"a.flac", bytesOf("a.flac").replace(45, 1, "\5")},
                 {"a.flac", tag + bytesOf("a.flac")}}) {
            QVERIFY2(decode(changed(bytes)).samples == decode(folder_ / name).samples,
                     name.c_str());
        }
    }

    void surroundChannelsComeInWaveOrder() {
        std::vector<Samples> channels;
        for (int channel = 1; channel <= 6; ++channel) {
            channels.push_back(sine(40 + 7 * channel, 0.5, 0.01 * (1 << channel)));
        }
        const fs::path source = writeSound(folder_ / "six.wav", interleaved(channels), rateHz, 6);
        const std::vector<std::string> names{"six.ogg", "six.opus", "six.m4a", "six.flac"};
        QVERIFY(runFfmpeg(folder_.path(), source, names));
        for (const std::string& name : names) {
            const Samples samples = decode(folder_ / name).samples;
            for (size_t channel = 1; channel < 6; ++channel) {
                QVERIFY2(rmsOf(samples, channel, 6) > rmsOf(samples, channel - 1, 6), name.c_str());
            }
        }
    }

    void sixtyFourChannelsAreKeptApart() {
        std::vector<Samples> channels;
        for (int channel = 1; channel <= 64; ++channel) {
            channels.push_back(sine(100 * channel, 0.05));
        }
        const fs::path source = writeSound(folder_ / "many.wav", interleaved(channels), rateHz, 64);
        QVERIFY(runFfmpeg(folder_.path(), source, {"many.caf", "many.aif", "many.w64"}));
        REQUIRE_INSTALLED(QProcess::execute("wavpack", {"-q", source.string().c_str()}) == 0,
                          "wavpack");
        for (const char* name : {"many.wv", "many.caf", "many.aif", "many.w64"}) {
            QVERIFY2(decode(folder_ / name).samples == decode(source).samples, name);
        }
    }

    void everyOddReferenceFileIsRead() {
        REQUIRE_SHARED();
        const Result<WholeTable> table = readTable(sharedPath("sounds/odd/expected.tsv"), {"path"});
        QCOMPARE(table->rows.size(), 36U);
        for (const TableRow& row : table->rows) {
            const auto cell = [&](const char* name) { return row.cells[*table->findColumn(name)]; };
            const fs::path path = sharedPath("sounds/odd") / cell("path");
            const Decoded decoded = decode(path);
            QVERIFY2(decoded.failure.empty() == (cell("result") == "sound"), path.string().c_str());
            if (!decoded.failure.empty()) {
                continue;
            }
            const double expectedS = *table->number(row, *table->findColumn("duration_s"));
            // ADPCM and MP3 without a length are padded to whole blocks.
            QVERIFY2(std::abs(decoded.durationS() - expectedS) < 0.08, path.string().c_str());
            QVERIFY2(firstWrongSeek(path, decoded) == -1, path.string().c_str());
            std::string words;
            for (const auto& [name, value] : readMetadata(path).fields) {
                words += ' ' + indexText(value) + ' ';
            }
            QVERIFY2(cell("found_by_text") == "-" ||
                         words.find(' ' + cell("found_by_text") + ' ') != std::string::npos,
                     path.string().c_str());
        }
    }

    void everyLmmsSampleIsRead() {
        const fs::path samples = "/usr/share/lmms/samples";
        REQUIRE_INSTALLED(fs::exists(samples), "lmms-common");
        int count = 0;
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(samples)) {
            if (entry.is_regular_file() && entry.path().extension() != ".ds") {
                const Decoded decoded = decode(entry);
                QVERIFY2(!decoded.samples.empty() && decoded.warning.empty(),
                         entry.path().string().c_str());
                QVERIFY2(firstWrongSeek(entry, decoded) == -1, entry.path().string().c_str());
                ++count;
            }
        }
        QCOMPARE(count, 240);
        // Its first 17,088 frames are on a page of the header. This is its last granule position.
        QCOMPARE(decode(samples / "drums/crash01.ogg").samples.size(), 2 * 57825U);
    }
};

const Suite suite = suiteOf<FormatsTest, QCoreApplication>();

} // namespace formats_test

#include "FormatsTest.moc"
