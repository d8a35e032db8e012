#pragma once

#include "core/base/AlignedVector.h"

namespace sonomorph::dsp {

/// exp(-2 pi i k / size) for k from 0 to size / 2, which are the twiddles of a transform.
struct RootsOfUnity {
    AlignedVector<float> real;
    AlignedVector<float> imaginary;
};

/// For a power of two. They are made once, and shared by all threads.
const RootsOfUnity& rootsOfUnity(std::size_t size);

} // namespace sonomorph::dsp
