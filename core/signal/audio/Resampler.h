#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

struct soxr;

namespace sonomorph::audio {

/// Changes the rate of an interleaved stream without shifting it in time.
class Resampler {
public:
    /// The precision: 20 bits, or 28 for files that are delivered.
    enum class Quality : std::uint8_t { High, Highest };

    Resampler(double fromHz, double toHz, int channels, Quality quality = Quality::High);

    /// Takes whole frames and returns those that are ready, valid until the next call.
    std::span<const float> push(std::span<const float> interleaved);

    /// Returns the rest at the end of the stream; a short sound comes out only here.
    std::span<const float> finish();

private:
    std::span<const float> convert(const float* input, std::size_t frames);

    std::unique_ptr<soxr, void (*)(soxr*)> converter_;
    std::size_t channels_;
    std::vector<float> output_;
};

} // namespace sonomorph::audio
