#include "core/analysis/learning/Random.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/models/inference/SentenceEncoder.h"
#include "core/models/listening/CodeProbe.h"
#include "core/models/listening/EmbedParts.h"
#include "core/models/listening/Naming.h"
#include "core/models/listening/YamnetNetwork.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/dsp/VectorMath.h"
#include "tests/support/Model.h"
#include "tests/support/Suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTest>

namespace listening_test {

using namespace sonomorph;
using namespace sonomorph::listening;
using namespace sonomorph::testing;

namespace {

std::vector<float> randomValues(learning::Random& random, size_t count) {
    std::vector<float> values(count);
    std::ranges::generate(values, [&] { return float(random.uniform(-1, 1)); });
    return values;
}

float cosineOf(std::span<const float> first, std::span<const float> second) {
    return dsp::dot(first, second) / std::sqrt(dsp::dot(first, first) * dsp::dot(second, second));
}

QJsonArray reference(const char* key) {
    const std::string json = readFile(sourcePath("tests/core/models/reference.json"));
    return QJsonDocument::fromJson(QByteArray::fromStdString(json))[key].toArray();
}

Samples firstChannelOf(const std::filesystem::path& path, size_t frames) {
    const std::unique_ptr<audio::AudioSource> source = std::move(*decoding::openAudio(path));
    Samples samples;
    for (Samples frame(source->format().channels);
         samples.size() < frames && source->read(frame) > 0;) {
        samples.push_back(frame.front());
    }
    return samples;
}

std::filesystem::path runtimeFile() {
    return runtimeFor(modelFolder());
}

/// Another model, which notes how much it is given to hear.
class CountingModel : public ListeningModel {
public:
    std::optional<Embedding> embed(std::span<const std::vector<float>> passages) override {
        float energy = 0;
        for (const std::vector<float>& passage : passages) {
            samples += passage.size();
            energy += dsp::dot(passage, passage);
        }
        return energy > 0 ? std::optional(quantised(std::array{energy, 1.0F}, {})) : std::nullopt;
    }
    Understanding understand(std::string_view /*words*/) override { return {}; }
    const std::vector<Label>& labels() override { return labels_; }
    void prepare() override {}

    size_t samples = 0;

private:
    std::vector<Label> labels_;
};

} // namespace

class ListeningTest : public QObject {
    Q_OBJECT

private slots:
    void codesKeepAnglesAndSurviveStorage() {
        learning::Random random(1);
        for (int round = 0; round < 40; ++round) {
            // Few and uneven values, which two bits would not hold without the rotation.
            std::vector<float> first = randomValues(random, 64 + random.below(960));
            first.front() = 10;
            std::vector<float> second = randomValues(random, first.size());
            dsp::addScaled(first, float(random.uniform(0, 2)), second);
            QVERIFY(std::abs(cosineOf(rotated(first), rotated(second)) - cosineOf(first, second)) <
                    1e-4);

            const Embedding embedding = quantised(first, std::array{0.0F, 0.125F, 1.0F});
            QVERIFY(cosineOf(directionOf(embedding.code), rotated(first)) > 0.92);
            QCOMPARE(embedding.levels, (std::vector<uint8_t>{0, 8, 15, 0}));
            const std::string bytes = toBytes(embedding);
            QVERIFY(embeddingFrom(std::as_bytes(std::span(bytes))) == embedding);
            QVERIFY(!embeddingFrom(std::as_bytes(std::span(bytes).first(255))));

            float product = 0;
            CodeProbe(rotated(second)).measure({&embedding.code, 1}, {&product, 1});
            QVERIFY(std::abs(product / lengthOf(embedding.code) -
                             dsp::dot(directionOf(embedding.code), rotated(second))) < 1e-3);
        }
    }

    /// Stored embeddings depend on it, so it may change only with the version of every space.
    void theRotationIsFixed() {
        const Embedding embedding = quantised(std::array{1.0F, -2.0F, 0.5F, 0.1F}, {});
        QCOMPARE(inference::sha256Of(toBytes(embedding)).substr(0, 12).c_str(), "50f05b255f03");
    }

    void aTableFindsARowByItsLabelAndByItself() {
        learning::Random random(2);
        EmbeddingTable table(3);
        std::vector<EmbeddingTable::Row> rows;
        for (EmbeddingTable::Row row = 0; row < 301; ++row) {
            std::vector<float> values = randomValues(random, 200);
            values.front() = 20; // which all share
            QVERIFY(table.append(quantised(values, std::array{0.5F, row == 259 ? 0.3F : 0, 0.1F})));
            rows.push_back(row);
        }
        QVERIFY(!table.append({}));
        table.centreOn(rows);
        QCOMPARE(dsp::placeOfMaximum(table.fits(std::array{LabelWeight{1, 1}})), 259);
        const std::vector<float> likenesses = table.likenesses(table.centred(table.code(130)));
        QVERIFY(std::abs(likenesses[130] - 1) < 2e-3);
        QVERIFY(std::abs(dsp::sum(likenesses) / 301) < 0.02);
    }

    void aLongFileOfTakesIsHeardInAFewOfThem() {
        const Samples take = whiteNoise(0.3);
        audio::MemorySource source(joined({silence(1), repeated(take, 3.7, 30)}), rateHz, 1);
        std::vector<PartSpan> parts{{{1, 1 + 29 * 3.7 + 0.3}}, {{2, 3}, analysis::Role::Stretch}};
        for (int number = 0; number < 30; ++number) {
            parts.push_back({{1 + number * 3.7, 1.3 + number * 3.7}});
        }
        CountingModel model;
        const auto embeddings = embedParts(model, {.sampleRateHz = 8000, .windowS = 1}, source,
                                           parts, std::array<std::size_t, 2>{0, 1});
        QCOMPARE(embeddings.size(), 2);
        QVERIFY(embeddings[0] && !embeddings[1]);
        QVERIFY2(std::abs(double(model.samples) / 8000 - 13) < 0.1, "twelve windows and the gap");
    }

    void theNetworkAgreesWithItsReference() {
        REQUIRE_MODEL();
        const inference::LiteModel model(readFile(modelFolder() / "yamnet.tflite"));
        YamnetNetwork network(runtimeFile(), model);
        QCOMPARE(reference("sounds").size(), 4);
        for (const QJsonValue sound : reference("sounds")) {
            const Samples samples = firstChannelOf(sound["path"].toString().toStdString(), 15600);
            YamnetNetwork::Patches patches;
            network.addPatches(samples, 1, std::array{size_t{0}}, patches);
            const auto [embedding, probabilities] = network.run(patches, std::array{1.0F});
            const QByteArray steps = QByteArray::fromHex(sound["embedding"].toString().toLatin1());
            std::vector<float> theirs;
            for (const char step : steps) {
                theirs.push_back(uint8_t(step) * model.tensor(115).scales.front());
            }
            const float error = dsp::squaredDistance(embedding, theirs) / dsp::dot(theirs, theirs);
            QVERIFY(error < 0.002);
            // Theirs come in steps of a third of a logit.
            QVERIFY(std::abs(probabilities[sound["class"].toInt()] -
                             sound["probability"].toDouble()) < 0.12);
        }
    }

    void overlappingWindowsAreThoseOfEachAlone() {
        REQUIRE_MODEL();
        YamnetNetwork network(runtimeFile(),
                              inference::LiteModel(readFile(modelFolder() / "yamnet.tflite")));
        const Samples samples = glide(200, 4000, 1.2);
        const std::array<size_t, 3> starts{0, 7680, 32000};
        YamnetNetwork::Patches together;
        YamnetNetwork::Patches alone;
        network.addPatches(samples, 0.5F, starts, together);
        for (const size_t& start : starts) {
            network.addPatches(samples, 0.5F, {&start, 1}, alone);
        }
        QVERIFY(together == alone);
    }

    void theTokeniserAndTheEncoderAgreeWithTheirReference() {
        REQUIRE_MODEL();
        const inference::SentenceEncoder encoder(runtimeFile(),
                                                 readFile(modelFolder() / "model_quantized.onnx"),
                                                 readFile(modelFolder() / "tokenizer.json"));
        QCOMPARE(reference("texts").size(), 5);
        for (const QJsonValue entry : reference("texts")) {
            const std::string text = entry["text"].toString().toStdString();
            QJsonArray tokens;
            for (const int64_t token : encoder.tokeniser().tokensOf(text)) {
                tokens << int(token);
            }
            QCOMPARE(tokens, entry["tokens"].toArray());
            const std::vector<float> vector = encoder.encode(text);
            for (int at = 0; at < 16; ++at) {
                QVERIFY(std::abs(vector[at] - entry["start"][at].toDouble()) < 0.02);
            }
        }
        QCOMPARE(encoder.tokeniser().tokensOf("\xFF\xC3 [SEP]").size(), 5);
        QCOMPARE(encoder.tokeniser().tokensOf(std::string(1'000'000, '!')).size(), 128);
    }

    void wordsLeadToLabelsAndNonsenseToNone() {
        REQUIRE_MODEL();
        const std::unique_ptr<ListeningModel> model = openInstalledModel();
        for (const auto& [words, label] : {std::pair{"bonfire", "fire"},
                                           {"Rainstorm", "rain"},
                                           {"a hog", "pig"},
                                           {"someone brushing their teeth", "toothbrush"}}) {
            const Understanding understood = model->understand(words);
            QVERIFY2(!understood.labels.empty(), words);
            QCOMPARE(model->labels()[understood.labels.front().label].name.c_str(), label);
        }
        for (const char* words : {"zorblat", "xqzzy", "tax return", "0001", "", "\xFF"}) {
            QVERIFY2(model->understand(words).sureness == 0, words);
        }
    }

    void everyLabelsCategoryExists() {
        REQUIRE_MODEL();
        const std::vector<Label> labels = openInstalledModel()->labels();
        QCOMPARE(labels.size(), currentModel().labelCount);
        for (size_t label = 0; label < labels.size(); ++label) {
            Embedding embedding{.levels = std::vector<uint8_t>(labels.size())};
            embedding.levels[label] = 15;
            QCOMPARE(namingOf(embedding, labels).category.value_or(metadata::UcsCategory()).id,
                     labels[label].categoryId);
        }
    }

    void levelPlaysNoPartAndSilenceMeansNothing() {
        REQUIRE_MODEL();
        const std::unique_ptr<ListeningModel> model = openInstalledModel();
        const Samples crow = firstChannelOf("/usr/share/sonic-pi/samples/misc_crow.flac", 20000);
        QVERIFY(cosineOf(directionOf(model->embed(std::array{crow})->code),
                         directionOf(model->embed(std::array{faded(crow, -50, -50)})->code)) >
                0.97);
        QVERIFY(!model->embed(std::array{silence(1)}));
        QVERIFY(!model->embed(std::array{Samples()}));
        QVERIFY(!model->embed(std::array{Samples(9, 1e30F)}));
    }
};

const Suite suite = suiteOf<ListeningTest, QCoreApplication>();

} // namespace listening_test

#include "ListeningTest.moc"
