#include "core/models/listening/Yamnet.h"

#include "core/base/system/Platform.h"
#include "core/base/text/Ascii.h"
#include "core/models/listening/Glossary.h"
#include "core/models/listening/InstalledModel.h"
#include "core/models/listening/YamnetNetwork.h"
#include "core/models/listening/YamnetWindows.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::listening {
namespace {

constexpr ModelFile soundFile{
    "yamnet.tflite",
    {4'126'810, "10c95ea3eb9a7bb4cb8bddf6feb023250381008177ac162ce169694d05c317de"},
    "https://storage.googleapis.com/mediapipe-assets/"
    "yamnet_audio_classifier_with_metadata.tflite?generation=1661875980774466"};
constexpr ModelFile wordFile{
    "model_quantized.onnx",
    {22'972'370, "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1"},
    "https://huggingface.co/Xenova/all-MiniLM-L6-v2/resolve/main/onnx/model_quantized.onnx"};
constexpr ModelFile tokeniserFile{
    "tokenizer.json",
    {711'661, "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0"},
    "https://huggingface.co/Xenova/all-MiniLM-L6-v2/resolve/main/tokenizer.json"};
/// The official Python wheel holds the C library, which needs no Python.
constexpr ModelFile linuxRuntimeFile{
    "libonnxruntime.so.1.22.1",
    {21'091'568, "ad9665887025474170d3e71cd28021e7e811c5bf201bc365f953e34a2c4989cc"},
    "https://files.pythonhosted.org/packages/59/f3/"
    "c93eb4167d4f36ea947930f82850231f7ce0900cb00e1a53dc4995b60479/"
    "onnxruntime-1.22.1-cp311-cp311-manylinux_2_27_x86_64.manylinux_2_28_x86_64.whl",
    {16'460'799, "f6effa1299ac549a05c784d50292e3378dbbf010346ded67400193b09ddc2f04"},
    "onnxruntime/capi/libonnxruntime.so.1.22.1"};
constexpr ModelFile windowsRuntimeFile{
    "onnxruntime.dll",
    {14'854'696, "b7d046825412fe3d6c582145f527a197817b2ed717a3a3f21c6e81896f5fce48"},
    "https://files.pythonhosted.org/packages/a8/01/"
    "e536397b03e4462d3260aee5387e6f606c8fa9d2b20b1728f988c3c72891/"
    "onnxruntime-1.22.1-cp311-cp311-win_amd64.whl",
    {12'689'881, "f28a42bb322b4ca6d255531bb334a2b3e21f172e37c1741bd5e66bc4b7b61f03"},
    "onnxruntime/capi/onnxruntime.dll"};
constexpr ModelFile runtimeFile = system::isWindows ? windowsRuntimeFile : linuxRuntimeFile;
constexpr std::array yamnetFiles{soundFile, wordFile, tokeniserFile};
constexpr std::string_view glossaryCache = "phrases.bin";

constexpr std::string_view classTable =
#include "vocabulary/yamnet.tsv.inc"
    ;

class Yamnet final : public ListeningModel {
public:
    explicit Yamnet(std::filesystem::path folder) : folder_(std::move(folder)) {}

    std::optional<Embedding> embed(std::span<const std::vector<float>> passages) override {
        const YamnetWindows windows = chooseWindows(passages);
        if (windows.weights.empty()) {
            return std::nullopt;
        }
        YamnetNetwork::Patches patches;
        for (const auto& [samples, starts] : windows.passages) {
            network().addPatches(samples, windows.gain, starts, patches);
        }
        auto [embedding, probabilities] = network().run(patches, windows.weights);
        std::ranges::transform(embedding, embedding.begin(),
                               [](float value) { return std::sqrt(value); });
        dsp::scaleAndFloor(embedding, 1, -dsp::meanOf(embedding), -1e9F, embedding);
        return quantised(embedding, probabilities);
    }

    Understanding understand(std::string_view words) override {
        return glossary().understand(words);
    }

    const std::vector<Label>& labels() override {
        if (labels_.empty()) {
            readLabels();
        }
        return labels_;
    }

    void prepare() override {
        network();
        glossary().save(folder_ / glossaryCache);
    }

private:
    YamnetNetwork& network() {
        if (!network_) {
            network_.emplace(runtimeFor(folder_),
                             inference::LiteModel(readModelFile(folder_, soundFile)));
        }
        return *network_;
    }

    Glossary& glossary() {
        if (!glossary_) {
            labels();
            glossary_.emplace(inference::SentenceEncoder(runtimeFor(folder_),
                                                         readModelFile(folder_, wordFile),
                                                         readModelFile(folder_, tokeniserFile)),
                              phrases_, folder_ / glossaryCache);
        }
        return *glossary_;
    }

    void readLabels() {
        readModelFile(folder_, soundFile);
        const std::string list =
            inference::readZipEntry(folder_ / soundFile.name, "yamnet_label_list.txt").value();
        for (const std::string_view name : text::split(text::trimmed(list), '\n')) {
            phrases_.push_back({labels_.size(), std::string(name)});
            labels_.push_back({text::lowerAscii(text::trimmed(name.substr(0, name.find(','))))});
            if (name.find(',') != std::string_view::npos) {
                phrases_.push_back({labels_.size() - 1, labels_.back().name});
            }
        }
        for (const std::string_view line : text::split(text::trimmed(classTable), '\n')) {
            if (!line.starts_with('#')) {
                addTableRow(text::split(line, '\t'));
            }
        }
    }

    void addTableRow(const std::vector<std::string_view>& cells) {
        const std::vector<std::string_view> run = text::split(cells[0], '-');
        const std::size_t first = text::parseWhole(run.front()).value();
        for (std::size_t label = first; label <= text::parseWhole(run.back()).value(); ++label) {
            labels_.at(label).categoryId = cells[1] == "-" ? "" : cells[1];
        }
        if (cells.size() > 2) {
            for (const std::string_view phrase : text::split(cells[2], ';')) {
                phrases_.push_back({first, std::string(phrase)});
            }
        }
    }

    std::filesystem::path folder_;
    std::vector<Label> labels_;
    std::vector<Glossary::Phrase> phrases_;
    std::optional<YamnetNetwork> network_;
    std::optional<Glossary> glossary_;
};

} // namespace

const ModelDescription& yamnetDescription() {
    static const ModelDescription description{
        .name = "YAMNet with all-MiniLM-L6-v2",
        .licence = "Apache-2.0; ONNX Runtime: MIT",
        .space = {"yamnet", 1},
        .labelCount = YamnetNetwork::classCount,
        .sampleRateHz = YamnetNetwork::sampleRateHz,
        .windowS = static_cast<double>(YamnetNetwork::windowSamples) / YamnetNetwork::sampleRateHz,
        .files = yamnetFiles,
        .runtime = runtimeFile,
        .open = [](const std::filesystem::path& folder) -> std::unique_ptr<ListeningModel> {
            return std::make_unique<Yamnet>(folder);
        }};
    return description;
}

} // namespace sonomorph::listening
