#include "core/signal/audio/PackedSamples.h"

#include "core/signal/dsp/SampleKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace sonomorph::audio {

void PackedSamples::append(std::span<const float> samples) {
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), blockSamples - rest_.size());
        rest_.insert(rest_.end(), samples.data(), samples.data() + count);
        samples = samples.subspan(count);
        if (rest_.size() == blockSamples) {
            Block& block = blocks_.emplace_back();
            block.peak = std::max(dsp::peakOf(rest_), 1e-30F);
            dsp::roundTo16Bits(rest_, INT16_MAX / block.peak, block.values);
            rest_.clear();
        }
    }
}

void PackedSamples::read(std::size_t first, std::span<float> out) const {
    assert(first + out.size() <= size());
    while (!out.empty() && first / blockSamples < blocks_.size()) {
        const Block& block = blocks_[first / blockSamples];
        const std::size_t offset = first % blockSamples;
        const std::span<float> some = out.first(std::min(out.size(), blockSamples - offset));
        dsp::convert16Bits(reinterpret_cast<const char*>(&block.values[offset]), some);
        dsp::scaleAndFloor(some, block.peak * 0x1p15F / INT16_MAX, 0, -INFINITY, some);
        first += some.size();
        out = out.subspan(some.size());
    }
    if (!out.empty()) {
        std::copy_n(&rest_[first % blockSamples], out.size(), out.data());
    }
}

} // namespace sonomorph::audio
