#include "core/models/listening/YamnetNetwork.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sonomorph::listening {
namespace {

using inference::ElementType;

constexpr std::size_t fftSize = 512;
constexpr std::size_t binCount = fftSize / 2 + 1;
constexpr std::size_t bandCount = 64;
constexpr std::size_t patchFrames = 96;
constexpr std::size_t patchSize = patchFrames * bandCount;
/// Larger batches leave the processor's cache, and are slower.
constexpr std::size_t batchPatches = 4;

/// Tensors of the published file.
enum YamnetTensor : int {
    FrameWindow = 11,
    MelWeights = 22,
    MelFloors = 23,
    Patch = 28,
    EmbeddingTensor = 115,
    ClassWeights = 116,
    ClassBiases = 117,
};

std::string onnxOf(const inference::LiteModel& model) {
    constexpr auto values = static_cast<std::int64_t>(YamnetNetwork::embeddingSize);
    constexpr auto classes = static_cast<std::int64_t>(YamnetNetwork::classCount);
    inference::OnnxGraph graph;
    graph.addInput("patches", ElementType::Uint8, {-1, 1, patchFrames, bandCount});
    graph.addOutput("embeddings", ElementType::Uint8, {-1, values});
    graph.addOutput("logits", ElementType::Int32, {-1, classes});

    const auto [features, last] = model.addConvolutions(graph, "patches");
    const std::vector<std::string> from = inference::addQuantisation(graph, last);
    const std::vector<std::string> to =
        inference::addQuantisation(graph, model.tensor(EmbeddingTensor));
    std::string mean = graph.addNode("DequantizeLinear", {features, from[0], from[1]});
    mean = graph.addNode("GlobalAveragePool", {mean});
    mean = graph.addNode("QuantizeLinear", {mean, to[0], to[1]});
    mean = graph.addNode("Flatten", {mean}, {}, "embeddings");
    const std::string weights = graph.addNode(
        "Transpose",
        {graph.addConstant(model.tensor(ClassWeights).values<std::int8_t>(), {classes, values})});
    graph.addNode("MatMulInteger",
                  {mean, weights, to[1], graph.addConstant(std::vector<std::int8_t>{0})}, {},
                  "logits");
    return graph.serialise();
}

} // namespace

YamnetNetwork::YamnetNetwork(const std::filesystem::path& runtime,
                             const inference::LiteModel& model)
    : window_(model.tensor(FrameWindow).values<float>()),
      bandFloors_(model.tensor(MelFloors).values<float>()),
      levelStep_(model.tensor(Patch).scales.front()),
      levelZero_(static_cast<float>(model.tensor(Patch).zeroPoint + 128)),
      embeddingStep_(model.tensor(EmbeddingTensor).scales.front()),
      logitStep_(model.tensor(ClassBiases).scales.front()),
      logitBiases_(model.tensor(ClassBiases).values<std::int32_t>()), fft_(fftSize),
      session_(runtime, onnxOf(model)) {
    const std::vector<float> weights = model.tensor(MelWeights).values<float>();
    const auto isUsed = [](float weight) { return weight != 0; };
    for (std::size_t band = 0; band < bandCount; ++band) {
        const std::span<const float> row = std::span(weights).subspan(band * binCount, binCount);
        const auto first = std::ranges::find_if(row, isUsed);
        const std::size_t firstWeight = bandWeights_.size();
        bandWeights_.insert(bandWeights_.end(), first, std::find_if_not(first, row.end(), isUsed));
        constexpr std::size_t granule = dsp::BandPlace::granule;
        bandWeights_.resize((bandWeights_.size() + granule - 1) / granule * granule);
        bands_.push_back({static_cast<std::uint32_t>(first - row.begin()),
                          static_cast<std::uint32_t>(firstWeight),
                          static_cast<std::uint32_t>(bandWeights_.size() - firstWeight)});
    }
    std::ranges::fill(fft_.samples(), 0.0F);
}

void YamnetNetwork::measureFrame(std::span<const float> samples, float gain,
                                 std::span<std::uint8_t> levels) {
    dsp::multiply(window_, samples, fft_.samples());
    fft_.forward();
    std::array<float, binCount + dsp::BandPlace::granule> magnitudes{};
    dsp::magnitudes(fft_.bins(), gain, magnitudes);
    std::array<float, bandCount> sums{};
    dsp::sumBands(bands_, bandWeights_, magnitudes, sums);
    dsp::addScaled(bandFloors_, 1, sums);
    dsp::logarithms(sums, 1, 1e-9F, sums);
    dsp::scaleAndFloor(sums, 1 / levelStep_, levelZero_ + 0.5F, 0, sums);
    // Writing to a local array rules out aliasing, so the compiler can vectorise.
    std::array<std::uint8_t, bandCount> steps{};
    for (std::size_t band = 0; band < bandCount; ++band) {
        steps[band] = static_cast<std::uint8_t>(sums[band] < 255 ? sums[band] : 255);
    }
    std::ranges::copy(steps, levels.begin());
}

void YamnetNetwork::addPatches(std::span<const float> samples, float gain,
                               std::span<const std::size_t> starts, Patches& patches) {
    for (std::size_t index = 0; index < starts.size(); ++index) {
        patches.resize(patches.size() + patchSize);
        const std::span<std::uint8_t> patch = std::span(patches).last(patchSize);
        // Frames shared with the previous window are copied rather than computed again.
        const std::size_t shift =
            index > 0 ? (starts[index] - starts[index - 1]) / hopSamples : patchFrames;
        const std::size_t shared = patchFrames - std::min(shift, patchFrames);
        std::copy_n(patch.data() - shared * bandCount, shared * bandCount, patch.data());
        for (std::size_t frame = shared; frame < patchFrames; ++frame) {
            measureFrame(samples.subspan(starts[index] + frame * hopSamples), gain,
                         patch.subspan(frame * bandCount));
        }
    }
}

YamnetNetwork::RawOutput YamnetNetwork::infer(const Patches& patches) const {
    const std::size_t all = patches.size() / patchSize;
    RawOutput raw;
    for (std::size_t first = 0; first < all; first += batchPatches) {
        const std::size_t count = std::min(batchPatches, all - first);
        const auto rows = static_cast<std::int64_t>(count);
        Patches batch(&patches[first * patchSize], patches.data() + (first + count) * patchSize);
        std::vector<std::uint8_t> embeddings(count * embeddingSize);
        std::vector<std::int32_t> logits(count * classCount);
        session_.run(
            std::array{inference::Tensor("patches", batch, {rows, 1, patchFrames, bandCount})},
            std::array{inference::Tensor("embeddings", embeddings, {rows, embeddingSize}),
                       inference::Tensor("logits", logits, {rows, classCount})});
        raw.embeddings.insert(raw.embeddings.end(), embeddings.begin(), embeddings.end());
        raw.logits.insert(raw.logits.end(), logits.begin(), logits.end());
    }
    return raw;
}

YamnetNetwork::Output YamnetNetwork::run(const Patches& patches,
                                         std::span<const float> weights) const {
    constexpr float leastLogit = -80; // keeps the exponential finite
    const RawOutput raw = infer(patches);
    Output sums{std::vector<float>(embeddingSize), std::vector<float>(classCount)};
    for (std::size_t row = 0; row < weights.size(); ++row) {
        std::array<float, embeddingSize> steps{};
        std::copy_n(&raw.embeddings[row * embeddingSize], embeddingSize, steps.begin());
        dsp::addScaled(steps, weights[row] * embeddingStep_, sums.embedding);
        std::array<float, classCount> values{};
        for (std::size_t at = 0; at < classCount; ++at) {
            values[at] = static_cast<float>(raw.logits[row * classCount + at] + logitBiases_[at]);
        }
        dsp::scaleAndFloor(values, logitStep_, 0, leastLogit, values);
        dsp::exponentials(values, -1, values);
        for (std::size_t at = 0; at < classCount; ++at) {
            sums.probabilities[at] += weights[row] / (1 + values[at]);
        }
    }
    return sums;
}

} // namespace sonomorph::listening
