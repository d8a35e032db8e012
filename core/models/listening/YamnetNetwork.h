#pragma once

#include "core/models/inference/LiteModel.h"
#include "core/signal/dsp/FilterBank.h"
#include "core/signal/dsp/RealFft.h"

namespace sonomorph::listening {

/// Google's YAMNet (Plakal and Ellis 2019): log-mel patches into a MobileNet with 8-bit weights.
class YamnetNetwork {
public:
    static constexpr int sampleRateHz = 16000;
    static constexpr std::size_t hopSamples = 160;
    static constexpr std::size_t windowSamples = 15600;
    static constexpr std::size_t embeddingSize = 1024;
    static constexpr std::size_t classCount = 521;

    /// The log-mel patches of successive windows, quantised as the network takes them.
    using Patches = std::vector<std::uint8_t>;

    struct Output {
        std::vector<float> embedding;
        std::vector<float> probabilities;
    };

    YamnetNetwork(const std::filesystem::path& runtime, const inference::LiteModel& model);

    /// Appends a patch for each window. `starts` are ascending multiples of the hop.
    void addPatches(std::span<const float> samples, float gain, std::span<const std::size_t> starts,
                    Patches& patches);

    /// The runtime's output for each patch, still quantised.
    struct RawOutput {
        std::vector<std::uint8_t> embeddings;
        std::vector<std::int32_t> logits;
    };
    RawOutput infer(const Patches& patches) const;

    /// The weighted sums of the outputs for all the patches.
    Output run(const Patches& patches, std::span<const float> weights) const;

private:
    void measureFrame(std::span<const float> samples, float gain, std::span<std::uint8_t> levels);

    std::vector<float> window_;
    std::vector<dsp::BandPlace> bands_;
    std::vector<float> bandWeights_;
    std::vector<float> bandFloors_;
    float levelStep_;
    float levelZero_;
    float embeddingStep_;
    float logitStep_;
    std::vector<std::int32_t> logitBiases_;
    dsp::RealFft fft_;
    inference::Session session_;
};

} // namespace sonomorph::listening
