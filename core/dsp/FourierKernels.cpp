#include "core/dsp/FourierKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/FourierKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <algorithm>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using Complex = std::complex<float>;

/// Mixes each inner bin with the conjugate of its mirror image. A `turn` of -1 conjugates the
/// twiddles.
void mixMirrored(std::span<Complex> bins, std::span<const Complex> twiddles, float turn,
                 float gain) {
    const std::size_t last = bins.size() - 1;
    std::size_t bin = 1;
#if HWY_TARGET != HWY_SCALAR
    // A vector holds whole complex numbers, so each is one lane of a vector of doubles.
    const hn::Repartition<double, Tag> pairs;
    const std::size_t count = hn::Lanes(pairs);
    const auto load = [](const Complex& first) HWY_ATTR {
        return hn::LoadU(tag, reinterpret_cast<const float*>(&first));
    };
    const auto store = [gain](Vector vector, Complex& first) HWY_ATTR {
        hn::StoreU(hn::Mul(vector, all(gain)), tag, reinterpret_cast<float*>(&first));
    };
    const auto mirrored = [&](Vector vector) HWY_ATTR {
        const Vector conjugates = hn::Xor(vector, hn::OddEven(all(-0.0F), all(0)));
        return hn::BitCast(tag, hn::Reverse(pairs, hn::BitCast(pairs, conjugates)));
    };
    const Vector turns = hn::OddEven(all(turn), all(-turn));
    for (; 2 * (bin + count - 1) <= last; bin += count) {
        const Vector low = load(bins[bin]);
        const Vector high = mirrored(load(bins[last + 1 - bin - count]));
        const Vector twiddle = load(twiddles[bin]);
        const Vector gap = hn::Sub(low, high);
        const Vector turned = hn::MulAdd(hn::Mul(hn::DupOdd(twiddle), turns), hn::Shuffle2301(gap),
                                         hn::Mul(hn::DupEven(twiddle), gap));
        store(hn::Add(high, turned), bins[bin]);
        store(mirrored(hn::Sub(low, turned)), bins[last + 1 - bin - count]);
    }
#endif
    for (; 2 * bin <= last; ++bin) {
        const Complex low = bins[bin];
        const Complex high = std::conj(bins[last - bin]);
        const Complex turned =
            Complex(twiddles[bin].real(), turn * twiddles[bin].imag()) * (low - high);
        bins[bin] = gain * (high + turned);
        bins[last - bin] = gain * std::conj(low - turned);
    }
}

void foldEvenSpectrum(std::span<const float> values, std::span<const float> cosines,
                      std::span<const float> sines, std::span<Complex> out) {
    const std::size_t lanes = hn::Lanes(tag);
    const std::size_t last = values.size() - 1;
    out[0] = {values[last], -values[last]};
    // The first vector starts at 1 and overlaps the next, so that all others are aligned.
    for (std::size_t first = 0; first < values.size(); first += lanes) {
        const Full at{std::max<std::size_t>(first, 1)};
        const Vector low = hn::LoadU(tag, &values[at.at - 1]);
        const Vector high = hn::Reverse(tag, hn::LoadU(tag, &values[last + 1 - at.at - lanes]));
        const Vector difference = hn::Sub(low, high);
        hn::StoreInterleaved2(hn::NegMulAdd(difference, at.load(sines.data()), hn::Add(low, high)),
                              hn::Mul(difference, at.load(cosines.data())), tag,
                              reinterpret_cast<float*>(&out[at.at]));
    }
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(mixMirrored);

void unfoldSpectrum(std::span<std::complex<float>> bins,
                    std::span<const std::complex<float>> twiddles) {
    assert(bins.size() >= 2 && 2 * twiddles.size() >= bins.size());
    bins.back() = bins[0].real() - bins[0].imag();
    bins[0] = bins[0].real() + bins[0].imag();
    HWY_DYNAMIC_DISPATCH(mixMirrored)(bins, twiddles, 1, 1);
}

void foldSpectrum(std::span<std::complex<float>> bins,
                  std::span<const std::complex<float>> twiddles) {
    assert(bins.size() >= 2 && 2 * twiddles.size() >= bins.size());
    bins[0] = {bins[0].real() + bins.back().real(), bins[0].real() - bins.back().real()};
    HWY_DYNAMIC_DISPATCH(mixMirrored)(bins, twiddles, -1, 2);
}

HWY_EXPORT(foldEvenSpectrum);
void foldEvenSpectrum(std::span<const float> values, std::span<const float> cosines,
                      std::span<const float> sines, std::span<std::complex<float>> out) {
    assert(values.size() % 32 == 0 && cosines.size() == values.size() &&
           out.size() == values.size());
    HWY_DYNAMIC_DISPATCH(foldEvenSpectrum)(values, cosines, sines, out);
}

} // namespace sonomorph::dsp
#endif
