#pragma once

#include <cstddef>
#include <cstdint>

struct fftwf_plan_s;

namespace sonomorph {

enum class FftKind : std::uint8_t { RealForward, RealInverse, ComplexInverse };

/// FFTW's plan for a transform between two aligned buffers like these. Plans are made once and
/// kept, since planning is slow and not thread-safe, while a plan runs on any such buffers. They
/// are estimated, as measured ones give results that differ from run to run.
fftwf_plan_s* planFor(FftKind kind, std::size_t size, void* input, void* output);

} // namespace sonomorph
