#include "core/analysis/descriptors/ChannelMeter.h"
#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/audio/StereoFold.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QProcess>
#include <QRegularExpression>
#include <QTest>

#include <numbers>

namespace layout_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::testing;
using namespace std::string_literals;

namespace {

constexpr std::endian big = std::endian::big;
const std::string pcmGuid = "\1\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"s;
const std::string bFormatGuid = "\1\0\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"s;

std::string extensible(int channels, std::uint64_t mask, const std::string& guid = pcmGuid) {
    return chunk("fmt ", waveFormat(channels, 48000, 16, 0xFFFE).substr(8) +
                             toBytes(6 + guid.size(), 2) + toBytes(16, 2) + toBytes(mask, 4) +
                             guid);
}

/// A track's element is NAME unless its text has a hyphen, as functions have.
std::string tracks(const QString& names) {
    QString list;
    for (const QString& name : names.split(' ')) {
        list += QString("<TRACK><%1>%2</%1></TRACK>")
                    .arg(name.contains('-') ? "FUNCTION" : "NAME", name);
    }
    return chunk("iXML", "<BWFXML><TRACK_LIST>" + list.toStdString() + "</TRACK_LIST></BWFXML>");
}

std::string caf(int channels, const std::string& layout) {
    const auto part = [](const char* id, const std::string& body) {
        return id + toBytes(body.size(), 8, big) + body;
    };
    return "caff\0\1\0\0"s +
           part("desc", toBytes(std::bit_cast<std::uint64_t>(48000.0), 8, big) + "lpcm" +
                            toBytes(0, 4) + toBytes(2 * channels, 4, big) + toBytes(1, 4, big) +
                            toBytes(channels, 4, big) + toBytes(16, 4, big)) +
           part("chan", layout) + part("data", std::string(4 + 20 * channels, 0));
}

QString namesOf(const Result<std::unique_ptr<AudioSource>>& source) {
    if (!source) {
        return source.failure().reason.c_str();
    }
    QStringList names;
    for (const Channel channel : (*source)->layout().channels) {
        const std::string name(shortName(channel));
        names << (channel == Channel::HigherOrder ? "+" : name.c_str());
    }
    return names.replaceInStrings(QRegularExpression("^$"), "-").join(' ');
}

/// A second of a tone at -20 dBFS, with this gain in each channel.
std::string toneIn(const std::vector<double>& gains) {
    std::vector<Samples> channels(gains.size());
    std::ranges::transform(gains, channels.begin(),
                           [](double gain) { return sine(1000, 1, 0.1 * gain, 48000); });
    return chunk("data", pcm16(interleaved(channels)));
}

} // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    void aFileStatesItsLayout_data() {
        QTest::addColumn<std::string>("bytes");
        QTest::addColumn<QString>("names");
        const auto add = [](const char* name, const std::string& bytes, const QString& names) {
            QTest::newRow(name) << bytes << names;
        };
        const auto inWave = [&](const char* name, const std::string& chunks, const QString& names) {
            add(name, wave(chunks + chunk("data", std::string(720, 0))), names);
        };
        inWave("mono whatever its mask", extensible(1, 8), "C");
        inWave("a pair with no mask", extensible(2, 0), "L R");
        inWave("a recorder's pair", waveFormat(2) + tracks("Boom Lav"), "L R");
        inWave("nothing said of six", waveFormat(6), "L R C LFE Ls Rs");
        inWave("nothing said of four", waveFormat(4), "- - - -");
        inWave("too few bits", extensible(4, 0xB), "L R LFE -");
        inWave("too many bits", extensible(3, 0x3F), "L R C");
        inWave("no bits", extensible(6, 0), "- - - - - -");
        inWave("B-format", extensible(9, 0, bFormatGuid), "W X Y Z + + + + +");
        inWave("Wwise quad", extensible(4, 0x603104, ""), "L R Ls Rs");
        inWave("Wwise ambisonics", extensible(4, 0x204, ""), "W Y Z X");
        inWave("film order against the mask", extensible(6, 0x3F) + tracks("L C R Ls Rs LFE"),
               "L C R Ls Rs LFE");
        inWave("tracks that agree", extensible(6, 0x3F) + tracks("L R C LFE Ls Rs"),
               "L R C LFE Lrs Rrs");
        inWave("two pairs of surrounds", waveFormat(6) + tracks("L R Ls Rs Sl Sr"),
               "L R Lrs Rrs Ls Rs");
        inWave("a mix and microphones", waveFormat(6) + tracks("MixL MixR Boom Lav1 Lav2 S"),
               "L R - - - -");
        inWave("functions", waveFormat(4) + tracks("L-LCRS C-LCRS R-LCRS S-LCRS"), "L C R Cs");
        inWave("mid-side", extensible(2, 3) + tracks("S-MID_SIDE M-MID_SIDE"), "S M");
        inWave("double mid-side", waveFormat(3) + tracks("F-DMS 8-DMS R-DMS"), "M S Cs");
        inWave("an XY pair", waveFormat(3) + tracks("X Y Boom"), "L R -");
        inWave("AmbiX", extensible(4, 0) + tracks("ACN0-FOA ACN1-FOA ACN2-FOA ACN3-FOA"),
               "W Y Z X");
        inWave("a list left from more channels", waveFormat(2) + tracks("M S Boom"), "L R");
        inWave("by interleave index",
               waveFormat(2) +
                   chunk("iXML",
                         "<BWFXML><TRACK_LIST><TRACK><INTERLEAVE_INDEX>2</INTERLEAVE_INDEX>"
                         "<NAME>Side</NAME></TRACK><TRACK><INTERLEAVE_INDEX>1"
                         "</INTERLEAVE_INDEX><NAME>Mid</NAME></TRACK></TRACK_LIST></BWFXML>"),
               "M S");
        std::string chna = toBytes(0x30003, 4);
        for (const auto& [track, number] : {std::pair{1, "3"}, {2, "4"}, {3, "a"}}) {
            chna += toBytes(track, 2) + "ATU_00000001AT_0001000" + number + "_01AP_00010003 ";
        }
        inWave("ADM", waveFormat(3) + chunk("chna", chna), "C LFE Ls");

        const auto tag = [](int number, int channels) {
            return toBytes(number, 2, big) + toBytes(channels, 2, big) + toBytes(0, 8);
        };
        add("CAF tag", caf(5, tag(120, 5)), "C L R Ls Rs");
        add("CAF tag for another count", caf(4, tag(121, 6)), "- - - -");
        add("CAF discrete", caf(6, tag(147, 6)), "- - - - - -");
        add("CAF mid-side", caf(2, tag(104, 2)), "M S");
        add("CAF ambisonics", caf(4, tag(190, 4)), "W Y Z X");
        add("CAF mask", caf(3, toBytes(1 << 16, 4, big) + toBytes(0xB, 4, big) + toBytes(0, 4)),
            "L R LFE");
        std::string labels = toBytes(0, 8) + toBytes(4, 4, big);
        for (const int label : {4, 5, 33, 400}) {
            labels += toBytes(label, 4, big) + std::string(16, 0);
        }
        add("CAF labels", caf(4, labels), "LFE Ls Lrs -");
    }
    void aFileStatesItsLayout() {
        QFETCH(std::string, bytes);
        QFETCH(QString, names);
        QCOMPARE(namesOf(openAudio(Bytes(bytes))), names);
    }

    void codecsKeepTheLayout() {
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        const ScratchFolder folder;
        const auto encoded = [&](const std::string& chunks,
                                 const std::vector<std::string>& outputs) {
            return runFfmpeg(folder.path(), writeFile(folder / "in.wav", wave(chunks)), outputs);
        };
        QVERIFY(encoded(extensible(3, 0xB) + toneIn({1, 0, 0}),
                        {"a.flac", "a.wv", "a.caf", "a.aif", "a.w64", "-c:a pcm_s16le a.mov",
                         "-c:a flac a.mka"}));
        for (const char* name : {"a.flac", "a.wv", "a.caf", "a.aif", "a.w64", "a.mov", "a.mka"}) {
            const QString names = namesOf(openAudio(folder / name));
            QVERIFY2(names == "L R LFE", qPrintable(name + (": " + names)));
        }

        // The centre's place in the layout is where its sound comes out.
        QVERIFY(encoded(extensible(6, 0x3F) + toneIn({0, 0, 1, 0, 0, 0}),
                        {"b.ogg", "b.opus", "b.m4a", "b.ac3", "-c:a alac b.caf", "-c:a alac b.mov",
                         "-mapping_family 255 tracks.opus"}));
        for (const char* name : {"b.ogg", "b.opus", "b.m4a", "b.ac3", "b.caf", "b.mov"}) {
            const Result<std::unique_ptr<AudioSource>> source = openAudio(folder / name);
            const Samples samples = readFrames(**source);
            const auto loudest = std::ranges::max_element(samples) - samples.begin();
            QVERIFY2((*source)->layout().channels[loudest % 6] == Channel::Centre, name);
        }
        QCOMPARE(namesOf(openAudio(folder / "tracks.opus")), "- - - - - -");
        const Samples samples = decode(folder / "tracks.opus").samples;
        QCOMPARE((std::ranges::max_element(samples) - samples.begin()) % 6, 2);

        writeFile(folder / "pair.wav", wave(waveFormat(2, 48000) + toneIn({1, 0}) + tracks("M S")));
        REQUIRE_INSTALLED(
            QProcess::execute("wavpack", {"-q", (folder / "pair.wav").string().c_str()}) == 0,
            "wavpack");
        QCOMPARE(namesOf(openAudio(folder / "pair.wv")), "M S");
    }

    void measuresFollowTheLayout_data() {
        QTest::addColumn<std::string>("chunks");
        QTest::addColumn<double>("lufs");
        QTest::addColumn<double>("balance");
        QTest::addColumn<double>("monoPeak");
        const std::string midSide = waveFormat(2, 48000) + tracks("M S");
        QTest::newRow("back of 5.0")
            << extensible(5, 0x37) + toneIn({0, 0, 0, 0, 1}) << -21.5 << 1.0 << 0.02;
        QTest::newRow("back of 7.1")
            << extensible(8, 0x63F) + toneIn({0, 0, 0, 3, 1, 0, 0, 0}) << -23.0 << -1.0 << 0.05;
        QTest::newRow("mid alone") << midSide + toneIn({1, 0}) << -23.0 << 0.0 << 0.0707;
        QTest::newRow("side alone") << midSide + toneIn({0, 1}) << -23.0 << 0.0 << 0.0707;
        QTest::newRow("mid against side") << midSide + toneIn({1, -1}) << -20.0 << 1.0 << 0.0707;
        QTest::newRow("FuMa at the left")
            << extensible(4, 0, bFormatGuid) + toneIn({1, 0, std::numbers::sqrt2, 0}) << -23.0
            << -1.0 << 0.1;
        QTest::newRow("AmbiX at the right")
            << waveFormat(4, 48000) + tracks("W Y Z X") + toneIn({1, -1, 0, 0}) << -23.0 << 1.0
            << 0.1;
    }
    void measuresFollowTheLayout() {
        QFETCH(std::string, chunks);
        QFETCH(double, lufs);
        QFETCH(double, balance);
        QFETCH(double, monoPeak);
        const Result<std::unique_ptr<AudioSource>> source = openAudio(Bytes(wave(chunks)));
        descriptors::ChannelMeter meter(**source);
        const Samples mono = MonoReader(**source, {}, [&](std::span<const float> block) {
                                 meter.add(block);
                             }).rest();
        VERIFY_NEAR(*meter.loudnessLufs(), lufs, 0.1);
        const auto [left, right] = meter.takeStereo().at(10);
        VERIFY_NEAR((right - left) / (right + left), balance, 0.01);
        VERIFY_NEAR(std::ranges::max(std::span(mono).subspan(1000, 9000)), monoPeak, 0.001);
    }

    void speakersFoldToTheirSides() {
        StereoFold fold(namedLayout("L C R Ls Rs LFE"));
        const std::span<const float> stereo =
            fold.fold(Samples{1, 0, 0, 0, 0, 9, 0, 1, 0, 0, 1, 0});
        QCOMPARE(Samples(stereo.begin(), stereo.end()),
                 (Samples{1, 0, std::sqrt(0.5F), std::sqrt(2.0F)}));
    }

    void ultrasoundIsHeardFourOctavesDown() {
        for (const auto& [sampleRateHz, callHz] :
             {std::pair{96000, 26000}, {192000, 45000}, {384000, 80000}}) {
            const analysis::Analysis call =
                analysed(sine(callHz, 0.5, 0.1, sampleRateHz), sampleRateHz);
            VERIFY_NEAR(valueOf(call, "spectral_power_centroid_hz.mean"), callHz / 16.0, 30);
        }
        // Neither noise nor the overtones of an audible sound are calls.
        const Samples audible = sine(1000, 0.5, 0.1, 192000);
        Samples bright = sine(40000, 0.5, 0.1, 192000);
        std::ranges::transform(bright, audible, bright.begin(), std::plus());
        for (const Samples& samples : {bright, whiteNoise(1, 0.1)}) {
            UltrasoundDivider divider(192000, 4096);
            for (size_t first = 0; first + 4096 <= samples.size(); first += 4096) {
                QCOMPARE(divider.push(std::span(samples).subspan(first, 4096)).data(),
                         &samples[first]);
            }
        }
    }
};

const Suite suite = suiteOf<LayoutTest, QCoreApplication>();

} // namespace layout_test

#include "LayoutTest.moc"
