#pragma once

#include <vector>

namespace sonomorph::dsp {

/// A Hann window sampled at the centres of `size` equal steps, so it is symmetric and never 0.
std::vector<float> hannWindow(std::size_t size);

} // namespace sonomorph::dsp
