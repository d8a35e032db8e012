#pragma once

#include <complex>
#include <cstdint>
#include <span>

struct fftwf_plan_s;

namespace sonomorph::dsp {

enum class FftWay : std::uint8_t { Forward, Inverse };

/// FFTW's plan for a complex transform between two aligned buffers like these. Plans are made once
/// and kept, since planning is slow and not thread-safe, while a plan runs on any such buffers.
/// They are estimated, as measured ones give results that differ from run to run.
fftwf_plan_s* planFor(FftWay way, std::size_t size, void* input, void* output);

/// What `unfoldSpectrum` needs after a complex transform of this size, also made once and kept.
std::span<const std::complex<float>> twiddlesFor(std::size_t size);

} // namespace sonomorph::dsp
