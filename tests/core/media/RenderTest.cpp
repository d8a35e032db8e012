#include "core/media/rendering/Render.h"
#include "core/analysis/learning/Random.h"
#include "core/base/Cancelled.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/metadata/SplitSets.h"
#include "core/media/metadata/UcsName.h"
#include "core/media/rendering/Naming.h"
#include "core/signal/dsp/VectorMath.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <pugixml.hpp>
#include <sndfile.h>

#include <numeric>

namespace render_test {

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::metadata;
using namespace sonomorph::rendering;
using namespace sonomorph::testing;
using chain::Fold;
using namespace std::string_literals;
namespace fs = std::filesystem;

namespace {

/// The body of the first chunk with this id.
std::string chunkIn(const fs::path& file, const std::string& id) {
    const std::string bytes = readFile(file);
    for (size_t at = 12; at + 8 <= bytes.size();) {
        const size_t size = numberAt(bytes, at + 4, 4, std::endian::little);
        if (bytes.substr(at, 4) == id) {
            return bytes.substr(at + 8, size);
        }
        at += 8 + size + size % 2;
    }
    return {};
}

std::string bext(const std::string& description, std::uint64_t timeReference) {
    std::string body = description;
    body.resize(338);
    body += toBytes(timeReference, 8) + toBytes(1, 2) + std::string(64, 'U');
    body.resize(602);
    return chunk("bext", body);
}

std::string maskedFormat(int channels, std::uint64_t mask) {
    return chunk("fmt ", waveFormat(channels, 48000, 16, 0xFFFE).substr(8, 16) + toBytes(22, 2) +
                             toBytes(16, 2) + toBytes(mask, 4) +
                             "\1\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"s);
}

std::string cues(const std::vector<std::pair<std::uint64_t, std::string>>& points) {
    std::string list = toBytes(points.size(), 4);
    std::string labels = "adtl";
    for (const auto& [frame, label] : points) {
        list += toBytes(frame, 4) + toBytes(frame, 4) + "data" + toBytes(0, 8) + toBytes(frame, 4);
        labels += chunk("labl", toBytes(frame, 4) + label + '\0');
    }
    return chunk("cue ", list) + chunk("LIST", labels);
}

/// A second in which channel n stands at n/16.
std::string steadyData(int channels) {
    Samples samples(48000UL * channels);
    for (size_t at = 0; at < samples.size(); ++at) {
        samples[at] = float(at % channels + 1) / 16;
    }
    return chunk("data", pcm16(samples));
}

Samples firstFrameOf(const fs::path& file) {
    Decoded decoded = decode(file);
    decoded.samples.resize(decoded.format.channels);
    return decoded.samples;
}

ChannelLayout layoutOf(const fs::path& file) {
    return (*openAudio(file))->layout();
}

Samples readBySndfile(const fs::path& file) {
    SF_INFO info{};
    SNDFILE* opened = sf_open(file.string().c_str(), SFM_READ, &info);
    Samples samples(info.frames * info.channels);
    sf_readf_float(opened, samples.data(), info.frames);
    sf_close(opened);
    return samples;
}

/// With the header that a render has past 4 GiB.
fs::path asRf64(const fs::path& file) {
    std::string bytes = readFile(file);
    const std::string data = chunkIn(file, "data");
    const std::string sizes =
        toBytes(bytes.size() - 8, 8) + toBytes(data.size(), 8) + std::string(12, 0);
    bytes.replace(bytes.find("data" + toBytes(data.size(), 4)) + 4, 4, toBytes(UINT32_MAX, 4));
    bytes.replace(0, 48, "RF64" + toBytes(UINT32_MAX, 4) + "WAVE" + chunk("ds64", sizes));
    return writeFile(file.string() + ".rf64", bytes);
}

std::string stemOf(const fs::path& source, const std::string& pattern, const Fields& fields = {}) {
    return nameClip({{source, TimeSpan{1, 2}}, 3}, fields, {.nameTemplate = pattern}, 7).stem;
}

} // namespace

class RenderTest : public QObject {
    Q_OBJECT

    std::optional<ScratchFolder> scratch_;

    fs::path at(const fs::path& name) const { return *scratch_ / name; }

    Result<Rendered> tryRender(const NamedClip& clip, const Recipe& recipe = {}) const {
        Result<Rendered> outcome = Failure{"there was no result"};
        renderClips({&clip, 1}, recipe, at("out"),
                    {[&](size_t /*place*/, const Result<Rendered>& result) { outcome = result; }});
        return outcome;
    }

    Rendered render(const NamedClip& clip, const Recipe& recipe = {}) const {
        const Result<Rendered> result = tryRender(clip, recipe);
        return result ? *result : throw std::runtime_error(result.failure().reason);
    }

    fs::path surround() const {
        return writeFile(
            at("street.wav"),
            wave(maskedFormat(6, 0x60F) + bext("Street, night", 5'000'000'000) +
                 chunk("iXML", "<BWFXML><PROJECT>Dory</PROJECT><SCENE>4A</SCENE><ODD><A>1</A></ODD>"
                               "<USER><KEYWORDS>cars</KEYWORDS></USER></BWFXML>") +
                 steadyData(6) + cues({{4800, "before"}, {30000, "horn"}, {45000, "after"}})));
    }

    size_t setSizeOf(const std::vector<std::string>& names, const std::string& chunks = {},
                     double lengthS = 1) const {
        for (const std::string& name : names) {
            writeFile(at(name),
                      wave(waveFormat() + chunks + chunk("data", pcm16(silence(lengthS)))));
        }
        return SplitFinder().filesOf(at(names.back())).split.size();
    }

private slots:
    void init() { scratch_.emplace(); }

    void withNoProcessingTheSamplesAreExact_data() {
        QTest::addColumn<int>("bits");
        QTest::addColumn<int>("codec");
        QTest::addColumn<int>("channels");
        QTest::newRow("8 bits") << 8 << 1 << 1;
        QTest::newRow("16 bits") << 16 << 1 << 2;
        QTest::newRow("24 bits, 64 channels") << 24 << 1 << 64;
        QTest::newRow("32 bits") << 32 << 1 << 3;
        QTest::newRow("floats") << 32 << 3 << 6;
        QTest::newRow("doubles") << 64 << 3 << 1;
    }
    void withNoProcessingTheSamplesAreExact() {
        QFETCH(int, bits);
        QFETCH(int, codec);
        QFETCH(int, channels);
        learning::Random random(bits);
        std::string data;
        for (int sample = 0; sample < 4001 * channels; ++sample) {
            const double value = double(random.next()) / double(UINT64_MAX) * 4 - 2;
            const std::uint64_t real = bits == 64 ? std::bit_cast<std::uint64_t>(value)
                                                  : std::bit_cast<std::uint32_t>(float(value));
            data += toBytes(codec == 3 ? real : random.next(), bits / 8);
        }
        const fs::path source = writeFile(
            at("a.wav"), wave(waveFormat(channels, 8000, bits, codec) + chunk("data", data)));
        const fs::path whole = render({source}).path;
        QVERIFY(chunkIn(whole, "data") == data);
        QVERIFY(decode(whole).format == decode(source).format && decode(whole).warning.empty());
        QVERIFY(readBySndfile(whole) == readBySndfile(source));
        const size_t frameBytes = channels * bits / 8;
        QVERIFY(chunkIn(render({source, TimeSpan{0.125, 0.25}}).path, "data") ==
                data.substr(1000 * frameBytes, 1000 * frameBytes));
        const fs::path backwards = render({source}, {.reversed = true}).path;
        QCOMPARE(chunkIn(backwards, "data").substr(4000 * frameBytes), data.substr(0, frameBytes));
        QVERIFY(chunkIn(render({backwards}, {.reversed = true}).path, "data") == data);
    }

    void otherContainersOf32BitsAreExactToo() {
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        std::string data;
        for (learning::Random random(1); data.size() < 80000;) {
            data += toBytes(random.next(), 4);
        }
        const fs::path source =
            writeFile(at("a.wav"), wave(waveFormat(2, 48000, 32) + chunk("data", data)));
        QVERIFY(runFfmpeg(scratch_->path(), source,
                          {"-c:a pcm_s32be b.aiff", "-c:a pcm_s32le b.caf", "-c:a pcm_s32le b.w64",
                           "b.wv", "-c:a pcm_s32le b.mov"}));
        for (const char* name : {"b.aiff", "b.caf", "b.w64", "b.wv", "b.mov"}) {
            QVERIFY2(chunkIn(render({at(name)}).path, "data") == data, name);
        }
    }

    void aPartKeepsMaskTimeTextAndItsMarkers() {
        const fs::path part =
            render({surround(), TimeSpan{0.6, 0.7}}, {.handlesS = 0.1, .rateHz = 96000}).path;
        QCOMPARE(numberAt(chunkIn(part, "fmt "), 20, 4, std::endian::little), 0x60F);
        QCOMPARE(numberAt(chunkIn(part, "bext"), 338, 8, std::endian::little), 2 * 5'000'024'000);
        QCOMPARE(chunkIn(part, "bext").substr(348, 64), std::string(64, 0));
        QCOMPARE(decode(part).durationS(), 0.3);
        Metadata metadata = readMetadata(part);
        QCOMPARE(metadata.fields["description"], "Street, night");
        QCOMPARE(metadata.fields["scene"], "4A");
        QCOMPARE(metadata.markers, (std::vector<Marker>{{0.125, 0.125, "horn"}}));
        QVERIFY(chunkIn(part, "iXML").find("<A>1</A>") != std::string::npos);

        const fs::path turned =
            render({surround(), TimeSpan{0.5, 0.8}}, {.reversed = true, .semitones = -12}).path;
        QCOMPARE(readMetadata(turned).markers, (std::vector<Marker>{{0.35, 0.35, "horn"}}));
        QCOMPARE(chunkIn(render({surround()}).path, "bext").substr(348, 64), std::string(64, 'U'));
    }

    void theUsersEditsAreWrittenAsText() {
        const fs::path source = surround();
        const std::string before = readFile(source);
        Fields fields = readMetadata(source).fields;
        fields["description"] = "</USER> & ]]> " + std::string(241, 'a') + "ü and more";
        fields["scene"] = "5B";
        fields["category_id"] = "AMBUrbn";
        fields.erase("keywords");
        const fs::path edited = render({{source}, 0, fields}).path;
        QCOMPARE(readMetadata(edited).fields["description"], fields["description"]);
        QCOMPARE(readMetadata(edited).fields["scene"], "5B");
        QCOMPARE(readMetadata(edited).fields["category_id"], "AMBUrbn");
        QVERIFY(readFile(edited).find("cars") == std::string::npos);
        QVERIFY(readFile(edited).find("Street") == std::string::npos);
        QVERIFY(pugi::xml_document().load_string(chunkIn(edited, "iXML").c_str()));
        QVERIFY(readFile(source) == before);
    }

    void recordersFilesComeThroughWhole() {
        REQUIRE_SHARED();
        REQUIRE_INSTALLED(hasFfmpeg(), "ffmpeg");
        int count = 0;
        for (const char* folder : {"sounds/recorders", "sounds/spec"}) {
            for (const fs::path source : fs::directory_iterator(sharedPath(folder))) {
                if (!openAudio(source)) {
                    continue;
                }
                const fs::path copy = render({source}).path;
                Metadata kept = readMetadata(copy);
                const Metadata own = readMetadata(source);
                for (const auto& [field, value] : own.fields) {
                    QVERIFY2(kept.fields[field] == value, (source.string() + ": " + field).c_str());
                }
                QVERIFY2(kept.markers == own.markers, source.string().c_str());
                QVERIFY2(
                    std::ranges::is_permutation(layoutOf(copy).channels, layoutOf(source).channels),
                    source.string().c_str());
                QVERIFY2(readBySndfile(copy) == decode(copy).samples, source.string().c_str());
                QVERIFY2(readBySndfile(asRf64(copy)) == decode(copy).samples,
                         source.string().c_str());
                const std::string other = std::to_string(++count) + ".caf";
                QVERIFY(runFfmpeg(scratch_->path(), copy, {"-c:a pcm_f32le " + other}));
                QVERIFY2(decode(at(other)).samples == decode(copy).samples,
                         source.string().c_str());
            }
        }
        QVERIFY(count > 20);
    }

    void channelsGoByWhatTheFileSays() {
        std::string tracks;
        for (const std::string name : {"L", "C", "R", "Ls", "Rs", "LFE"}) {
            tracks += "<TRACK><NAME>" + name + "</NAME></TRACK>";
        }
        const fs::path film = writeFile(
            at("film.wav"),
            wave(waveFormat(6, 48000) +
                 chunk("iXML", "<BWFXML><TRACK_LIST>" + tracks + "</TRACK_LIST></BWFXML>") +
                 steadyData(6)));
        QCOMPARE(firstFrameOf(render({film}, {.fold = Fold::FrontPair}).path),
                 (Samples{1.0F / 16, 3.0F / 16}));
        QCOMPARE(firstFrameOf(render({film}, {.channels = {4, 1}}).path),
                 (Samples{5.0F / 16, 2.0F / 16}));
        QVERIFY(layoutOf(render({film, TimeSpan{0, 0.5}}).path) == namedLayout("L C R Ls Rs LFE"));
        const Samples stereo = firstFrameOf(render({film}, {.fold = Fold::Stereo}).path);
        VERIFY_NEAR(stereo.at(0), (1 + std::sqrt(0.5) * (2 + 4)) / 16, 1e-4);
        QCOMPARE(decode(render({film}, {.fold = Fold::Mono}).path).format.channels, 1);
        QCOMPARE(tryRender({film}, {.channels = {6}}).failure().reason,
                 "there is no channel 7; the sound has 6");

        const fs::path opposed = writeSound(
            at("opposed.wav"), interleaved({sine(300, 1, 0.5), sine(300, 1, -0.5)}), rateHz, 2);
        QVERIFY(render({opposed}, {.fold = Fold::Mono}).warning.find("cancel") !=
                std::string::npos);
    }

    void fadesPitchAndRateDoWhatTheySay() {
        const fs::path steady = writeFile(at("a.wav"), wave(waveFormat(1, 48000) + steadyData(1)));
        const Samples faded =
            decode(render({steady}, {.fadeInS = 0.1, .fadeOutS = 0.5}).path).samples;
        QVERIFY(faded.front() == 0 && faded.back() == 0 && faded[4800] == 1.0F / 16);
        VERIFY_NEAR(faded[2400], 1.0 / 32, 1e-4);
        VERIFY_NEAR(faded[36000], 1.0 / 32, 1e-4);

        const fs::path tone = writeSound(at("tone.wav"), sine(440, 1));
        const Decoded high = decode(
            render({tone}, {.semitones = 12, .rateHz = 48000, .depth = Depth::Float32}).path);
        const Samples expected = sine(880, 0.5, 0.5, 48000);
        QCOMPARE(high.samples.size(), expected.size());
        for (size_t at = 500; at < 23500; ++at) {
            VERIFY_NEAR(high.samples[at], expected[at], 2e-4);
        }
    }

    void ditherKeepsWhatIsBelowTheLastBitAndSilenceSilent() {
        const fs::path source =
            writeSound(at("a.flac"), joined({Samples(rateHz, 0.25F / 32768), silence(0.1)}));
        const Samples samples = decode(render({source}, {.depth = Depth::Bits16}).path).samples;
        VERIFY_NEAR(std::accumulate(samples.begin(), samples.end(), 0.0) / rateHz * 32768, 0.25,
                    0.02);
        QVERIFY(dsp::peakOf(samples) <= 1.0F / 32768);
        QCOMPARE(dsp::peakOf(std::span(samples).subspan(rateHz)), 0);
    }

    void loudnessIsReachedAndClippingReported() {
        for (const double amplitude : {0.5, 0.0002}) {
            const fs::path source = writeSound(at("a.flac"), sine(997, 1, amplitude));
            // A mono sine of 997 Hz at full scale has -3.01 LUFS (BS.1770).
            VERIFY_NEAR(render({source}, {.loudnessLufs = -23}).peakDbfs.value(), -19.99, 0.05);
        }
        const fs::path loud = writeSound(at("loud.wav"), sine(997, 1, 0.5));
        QVERIFY(!render({loud}, {.gainDb = 6}).wouldClip);
        const Rendered held = render({loud}, {.gainDb = 12});
        QVERIFY(held.wouldClip && held.warning.find("6.1 dB quieter") != std::string::npos);
        VERIFY_NEAR(dsp::peakOf(decode(held.path).samples), 0.9886, 1e-3);
        const Rendered over = render({loud}, {.gainDb = 12, .depth = Depth::Float32});
        QVERIFY(over.wouldClip && dsp::peakOf(decode(over.path).samples) > 1.98F);
        QVERIFY(render({writeSound(at("none.wav"), silence(1))}, {.loudnessLufs = -23})
                    .warning.find("silent") != std::string::npos);
    }

    void namesStayValidInTheUniversalCategorySystem() {
        const fs::path uzi = "GUNAuto-INT_UZI 9MM-Rapid Fire_TN_DORY.wav";
        QCOMPARE(stemOf(uzi, ""), "GUNAuto-INT_UZI 9MM-Rapid Fire 03_TN_DORY");
        QCOMPARE(stemOf(uzi, "{name} {n}"), "GUNAuto-INT_UZI 9MM-Rapid Fire 3_TN_DORY");
        QCOMPARE(stemOf(uzi, "{name}_{n}"), "GUNAuto-INT_UZI 9MM-Rapid Fire_TN_DORY_3");
        const Fields fields{{"category_id", "GUNPis"}, {"designer", "Jo_B"}};
        QCOMPARE(stemOf("shot_a-1.wav", "{ucs} {nn}", fields), "GUNPis_shot a 1 03_Jo B_NONE");
        QVERIFY(parseUcsName(stemOf("shot_a-1.wav", "{ucs} {nn}", fields)));
        QCOMPARE(stemOf("shot.wav", "fire_{nn}.wav"), "fire_07");
        QCOMPARE(nameClip({fs::path("a.wav")}, {}, {.nameTemplate = "{ucs}"}, 1).warning,
                 "it has no UCS category for its name");
        for (const char* wrong : {"{name", "name}", "{}", "{a{b}}", "../{name}", "a\\b"}) {
            QVERIFY2(whyNoTemplate(wrong), wrong);
        }
    }

    void noFieldLeadsOutOfTheFolder() {
        const fs::path source = writeSound(at("a.wav"), hit());
        for (const std::string& text : {"../../up"s, "/etc/x"s, ".."s, "C:\\x\\y"s, "a\0/b\n"s,
                                        "-rf"s, "NUL"s, "\xFF\xFE"s, std::string(9000, 'x')}) {
            const fs::path path =
                render({{source}, 0, Fields{{"title", text}}}, {.nameTemplate = "{title}"}).path;
            const std::string name = path.filename().string();
            QCOMPARE(fs::canonical(path).parent_path(), fs::canonical(at("out")));
            QVERIFY2(name.find_first_of("\\:\n") == name.npos && name.find_first_of(".-") > 0 &&
                         name != "NUL.wav",
                     name.c_str());
        }
    }

    void nothingIsOverwrittenOrLeftHalfDone() {
        const NamedClip clip{writeSound(at("a.wav"), whiteNoise(3))};
        writeFile(at("out/a.wav"), "mine");
        if (isLinux) {
            fs::create_symlink(at("elsewhere"), at("out/a 2.wav"));
        } else {
            writeFile(at("out/A 2.WAV"), "");
        }
        QCOMPARE(render(clip).path, at("out/a 3.wav"));
        QVERIFY(readFile(at("out/a.wav")) == "mine" && !fs::exists(at("elsewhere")));

        if (limitFileSize(10000)) {
            const Result<Rendered> full = tryRender(clip);
            limitFileSize(0);
            QVERIFY(!full);
        }
        QVERIFY(!tryRender({clip.files, TimeSpan{5, 6}}));
        int asked = 0;
        QVERIFY_THROWS_EXCEPTION(Cancelled, renderClips({&clip, 1}, {}, at("out"),
                                                        {.goOn = [&] { return ++asked < 3; }}));
        QCOMPARE(std::distance(fs::directory_iterator(at("out")), {}), 3);
    }

    /// Ardour would import such a file as empty.
    void onlyAFileThatLibsndfileReadsStandsForItsRender() {
        const auto spotted = [this](const fs::path& file) {
            return rendering::render({{file}, {}, at("out/new.wav"), "new", true}, {});
        };
        const fs::path good = writeSound(at("good.wav"), whiteNoise(0.1));
        QCOMPARE(spotted(good)->path, good);
        QVERIFY(!spotted(writeSound(at("empty.wav"), {})));
        const fs::path unfinished = writeFile(
            at("unfinished.wav"), wave(waveFormat() + chunk("data", "") + pcm16(whiteNoise(0.1))));
        QCOMPARE(spotted(unfinished)->path, at("out/new.wav"));
    }

    void splitFilesAreToldFromVariations() {
        QCOMPARE(setSizeOf({"a.L.wav", "a.R.wav"}), 2);
        QCOMPARE(setSizeOf({"b_L.wav", "b_C.wav", "b_R.wav", "b_Ls.wav", "b_Rs.wav", "b_LFE.wav"}),
                 6);
        QCOMPARE(setSizeOf({"ZOOM0001_Tr1.WAV", "ZOOM0001_Tr2.WAV", "ZOOM0001_Tr3.WAV"}), 3);
        QCOMPARE(setSizeOf({"T01_1.wav", "T01_2.wav"}, bext("", 1234)), 2);
        QCOMPARE(setSizeOf({"wind_L.wav", "wind_R.wav"}, {}, 3.1234), 2);
        QCOMPARE(setSizeOf({"step_L.wav", "step_R.wav"}), 0);
        QCOMPARE(setSizeOf({"shot_1.wav", "shot_2.wav", "shot_3.wav"}), 0);
        QCOMPARE(setSizeOf({"door_01.wav", "door_02.wav"}, bext("", 1234)), 0);
        QCOMPARE(setSizeOf({"c.L.wav"}), 0);
        QCOMPARE(setSizeOf({"c.R.wav"}, {}, 2), 0);
    }

    void splitFilesBecomeOneFileInTheUsualOrder() {
        float level = 0;
        for (const std::string name : {"L", "R", "C", "LFE", "Ls", "Rs"}) {
            writeSound(at("hall." + name + ".wav"), Samples(100, level += 0.125F));
        }
        const fs::path joined = render({SplitFinder().filesOf(at("hall.Ls.wav"))}).path;
        QCOMPARE(joined.filename(), "hall.wav");
        QVERIFY(layoutOf(joined) == namedLayout("L R C LFE Ls Rs"));
        const Samples frame = firstFrameOf(joined);
        QVERIFY(frame.size() == 6 && std::ranges::is_sorted(frame) && frame[0] > 0.12F);
    }
};

const Suite suite = suiteOf<RenderTest>();

} // namespace render_test

#include "RenderTest.moc"
