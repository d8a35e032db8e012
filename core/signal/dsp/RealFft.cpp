#include "core/signal/dsp/RealFft.h"

#include "core/base/PerThread.h"
#include "core/signal/dsp/FourierKernels.h"

#include <fftw3.h>

#include <bit>
#include <cassert>
#include <map>
#include <mutex>

namespace sonomorph::dsp {
namespace {

template <class Value>
fftwf_complex* asFftwComplex(AlignedVector<Value>& values) {
    return reinterpret_cast<fftwf_complex*>(values.data());
}

} // namespace

struct RealFft::Plans {
    Twiddles twiddles;
    fftwf_plan forward;
    fftwf_plan backward;
};

// FFTW's planner is not thread-safe, but its plans are. FFTW_ESTIMATE is used because a measured
// plan, and with it the rounding, would differ from run to run.
const RealFft::Plans& RealFft::plansForSize() {
    static std::mutex planning;
    // Never destroyed, as other threads may still be transforming when the program ends.
    static auto* const known = new std::map<std::size_t, Plans>;
    const std::scoped_lock lock(planning);
    if (!known->contains(size())) {
        const auto points = static_cast<int>(packed_.size());
        fftwf_complex* const samples = asFftwComplex(samples_);
        fftwf_complex* const packed = asFftwComplex(packed_);
        known->emplace(
            size(),
            Plans{Twiddles(packed_.size()),
                  fftwf_plan_dft_1d(points, samples, packed, FFTW_FORWARD, FFTW_ESTIMATE),
                  fftwf_plan_dft_1d(points, packed, samples, FFTW_BACKWARD, FFTW_ESTIMATE)});
    }
    return known->at(size());
}

RealFft::RealFft(std::size_t size)
    : samples_(size), bins_(size / 2 + 1), packed_(size / 2), plans_(&plansForSize()) {
    assert(size >= 2 && std::has_single_bit(size));
}

std::pair<float, float> RealFft::transformPacked() {
    fftwf_execute_dft(plans_->forward, asFftwComplex(samples_), asFftwComplex(packed_));
    return {packed_[0].real() + packed_[0].imag(), packed_[0].real() - packed_[0].imag()};
}

void RealFft::restorePacked(float lowestBin, float highestBin) {
    packed_[0] = {lowestBin + highestBin, lowestBin - highestBin};
    fftwf_execute_dft(plans_->backward, asFftwComplex(packed_), asFftwComplex(samples_));
}

void RealFft::forward() {
    std::tie(bins_.front(), bins_.back()) = transformPacked();
    unpackToBins(plans_->twiddles, packed_.data(), bins_.data());
}

void RealFft::forwardSplit(std::span<float> real, std::span<float> imaginary) {
    assert(2 * real.size() >= size() && 2 * imaginary.size() >= size());
    real[packed_.size() - 1] = transformPacked().second;
    imaginary[packed_.size() - 1] = 0;
    unpackToParts(plans_->twiddles, packed_.data(), real.data(), imaginary.data());
}

void RealFft::forwardPowers(std::span<float> powers) {
    assert(2 * powers.size() >= size());
    const float highest = transformPacked().second;
    powers[packed_.size() - 1] = highest * highest;
    unpackToPowers(plans_->twiddles, packed_.data(), powers.data());
}

void RealFft::inverse() {
    packFromBins(plans_->twiddles, bins_.data(), packed_.data());
    restorePacked(bins_.front().real(), bins_.back().real());
}

void RealFft::inversePowers(std::span<const float> powers) {
    assert(2 * powers.size() == size());
    packFromPowers(plans_->twiddles, powers.data(), packed_.data());
    restorePacked(0, powers.back());
}

RealFft& sharedFft(std::size_t size) {
    thread_local auto& known = newForThisThread<std::map<std::size_t, RealFft>>();
    return known.try_emplace(size, size).first->second;
}

} // namespace sonomorph::dsp
