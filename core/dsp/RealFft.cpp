#include "core/dsp/RealFft.h"

#include "core/base/PerThread.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <map>

namespace sonomorph::dsp {

RealFft::RealFft(std::size_t size) : samples_(size), bins_(size / 2 + 1), workspace_(size / 2) {
    assert(size >= 2 && std::has_single_bit(size));
}

void RealFft::forward() {
    transformToBins(workspace_, samples_.data(), bins_.data());
}

void RealFft::forwardSplit(std::span<float> real, std::span<float> imaginary) {
    assert(2 * real.size() >= size() && 2 * imaginary.size() >= size());
    transformToParts(workspace_, samples_.data(), real.data(), imaginary.data());
}

void RealFft::forwardPowers(std::span<float> powers) {
    assert(2 * powers.size() >= size());
    transformToPowers(workspace_, samples_.data(), powers.data());
}

void RealFft::inverse() {
    bins_.front().imag(0);
    bins_.back().imag(0);
    transformFromBins(workspace_, bins_.data(), samples_.data());
}

void RealFft::inversePowers(std::span<const float> powers) {
    assert(2 * powers.size() == size());
    samples_.front() = 0;
    std::copy_n(powers.data(), powers.size(), &samples_[1]);
    transformFromPowers(workspace_, samples_.data(), samples_.data());
}

RealFft& sharedFft(std::size_t size) {
    thread_local auto& known = newForThisThread<std::map<std::size_t, RealFft>>();
    return known.try_emplace(size, size).first->second;
}

} // namespace sonomorph::dsp
