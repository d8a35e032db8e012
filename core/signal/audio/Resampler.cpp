#include "core/signal/audio/Resampler.h"

#include <soxr.h>

#include <mutex>
#include <stdexcept>

namespace sonomorph::audio {
namespace {

constexpr std::size_t stepFrames = 8192;

/// soxr holds samples back until it has a block of them, which at 16 kHz lasts 58 ms. Its smallest
/// blocks halve that with the same filter, but cost a fifth more, so only low rates get them.
soxr_runtime_spec_t blocksFor(double fromHz) {
    soxr_runtime_spec_t runtime = soxr_runtime_spec(1);
    if (fromHz < 44100) {
        runtime.log2_min_dft_size = 8;
        runtime.log2_large_dft_size = 8;
    }
    return runtime;
}

soxr_t createConverter(double fromHz, double toHz, int channels, Resampler::Quality quality) {
    // soxr sets up shared tables while it creates a converter.
    static std::mutex creating;
    const std::scoped_lock lock(creating);
    const soxr_runtime_spec_t runtime = blocksFor(fromHz);
    const soxr_quality_spec_t filter =
        soxr_quality_spec(quality == Resampler::Quality::High ? SOXR_HQ : SOXR_VHQ, 0);
    soxr_error_t error = nullptr;
    soxr_t converter = soxr_create(fromHz, toHz, static_cast<unsigned>(channels), &error, nullptr,
                                   &filter, &runtime);
    if (error != nullptr) {
        throw std::runtime_error(std::string("cannot resample: ") + error);
    }
    return converter;
}

} // namespace

Resampler::Resampler(double fromHz, double toHz, int channels, Quality quality)
    : converter_(fromHz == toHz ? nullptr : createConverter(fromHz, toHz, channels, quality),
                 soxr_delete),
      channels_(static_cast<std::size_t>(channels)) {}

std::span<const float> Resampler::push(std::span<const float> interleaved) {
    if (!converter_ || interleaved.empty()) {
        return interleaved;
    }
    return convert(interleaved.data(), interleaved.size() / channels_);
}

std::span<const float> Resampler::finish() {
    return converter_ ? convert(nullptr, 0) : std::span<const float>{};
}

std::span<const float> Resampler::convert(const float* input, std::size_t frames) {
    std::size_t taken = 0;
    std::size_t made = 0;
    std::size_t madeNow = 0;
    do {
        output_.resize(std::max(output_.size(), (made + stepFrames) * channels_));
        std::size_t takenNow = 0;
        const soxr_error_t error = soxr_process(
            converter_.get(), input != nullptr ? input + taken * channels_ : nullptr,
            frames - taken, &takenNow, &output_[made * channels_], stepFrames, &madeNow);
        if (error != nullptr) {
            throw std::runtime_error(std::string("cannot resample: ") + error);
        }
        taken += takenNow;
        made += madeNow;
    } while (taken < frames || madeNow == stepFrames);
    return {output_.data(), made * channels_};
}

} // namespace sonomorph::audio
