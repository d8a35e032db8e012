#include "core/analysis/live/LiveAnalyser.h"

#include "core/signal/dsp/DenormalGuard.h"

namespace sonomorph::live {
namespace {

/// No stage gets more samples at once, so its buffer stops growing after the first frames.
constexpr std::size_t sliceSamples = 256;

/// Far above any real sample, and low enough that the resampler's sums stay finite.
constexpr float loudestInput = 1e10F;

} // namespace

LiveAnalyser::LiveAnalyser(const LiveSettings& settings, OnFrame onFrame)
    : onFrame_(std::move(onFrame)),
      frameRateHz_(dsp::analysisRateHz / static_cast<double>(settings.hop)), slice_(sliceSamples),
      resampler_(settings.inputRateHz, dsp::analysisRateHz, 1),
      framer_(settings.frame.windowSamples, settings.hop), analyser_(settings.frame) {}

void LiveAnalyser::push(std::span<const float> samples) {
    const dsp::DenormalGuard guard;
    for (std::size_t first = 0; first < samples.size(); first += sliceSamples) {
        const std::size_t count = std::min(sliceSamples, samples.size() - first);
        for (std::size_t at = 0; at < count; ++at) {
            const float sample = samples[first + at];
            const bool isFinite = std::isfinite(sample);
            repairedSamples_ += isFinite ? 0 : 1;
            slice_[at] = isFinite ? std::clamp(sample, -loudestInput, loudestInput) : 0.0F;
        }
        pushResampled(resampler_.push({slice_.data(), count}));
    }
}

void LiveAnalyser::finish() {
    const dsp::DenormalGuard guard;
    const auto onFrame = [this](const dsp::Frame& frame) { report(frame); };
    pushResampled(resampler_.finish());
    framer_.push(blocker_.finish(), onFrame);
    framer_.finish(onFrame);
}

void LiveAnalyser::pushResampled(std::span<const float> samples) {
    for (std::size_t first = 0; first < samples.size(); first += sliceSamples) {
        const std::size_t count = std::min(sliceSamples, samples.size() - first);
        framer_.push(blocker_.push(samples.subspan(first, count)),
                     [this](const dsp::Frame& frame) { report(frame); });
    }
}

void LiveAnalyser::report(const dsp::Frame& frame) {
    LiveFrame result{static_cast<double>(frame.index) / frameRateHz_,
                     analyser_.analyse(frame.samples)};
    if (!analyser_.spectrum().isSilent()) {
        result.peaks = analyser_.strongPeaks();
    }
    onFrame_(result);
}

} // namespace sonomorph::live
