#include "core/signal/dsp/FourierKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/FourierKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using Complex = std::complex<float>;

/// Combines each bin with the conjugate of its mirror image, which is the same butterfly in both
/// directions but for the twiddles' sign and a factor of two.
template <bool Unpacks, class Lanes, class Load, class Store>
HWY_INLINE void mixMirrored(Lanes lanes, const Twiddles& twiddles, Load load, Store store) {
    const std::size_t points = twiddles.points;
    const float* const cosines = twiddles.real.data();
    const float* const sines = twiddles.imaginary.data();
    const auto gain = hn::Set(lanes, Unpacks ? 0.5F : 1.0F);
    for (std::size_t bin = 1; bin <= points / 2; bin += hn::Lanes(lanes)) {
        const std::size_t mirror = points + 1 - bin - hn::Lanes(lanes);
        hn::Vec<Lanes> lowReal;
        hn::Vec<Lanes> lowImaginary;
        hn::Vec<Lanes> highReal;
        hn::Vec<Lanes> highImaginary;
        load(lanes, bin, lowReal, lowImaginary);
        load(lanes, mirror, highReal, highImaginary);
        highReal = hn::Reverse(lanes, highReal);
        highImaginary = hn::Reverse(lanes, highImaginary);

        const auto sumReal = hn::Mul(hn::Add(lowReal, highReal), gain);
        const auto sumImaginary = hn::Mul(hn::Sub(lowImaginary, highImaginary), gain);
        const auto gapReal = hn::Mul(hn::Sub(lowReal, highReal), gain);
        const auto gapImaginary = hn::Mul(hn::Add(lowImaginary, highImaginary), gain);
        const auto cosine = hn::LoadU(lanes, cosines + bin);
        const auto sine =
            Unpacks ? hn::LoadU(lanes, sines + bin) : hn::Neg(hn::LoadU(lanes, sines + bin));
        const auto turnedReal = hn::NegMulAdd(gapImaginary, sine, hn::Mul(gapReal, cosine));
        const auto turnedImaginary = hn::MulAdd(gapReal, sine, hn::Mul(gapImaginary, cosine));

        store(lanes, bin, hn::Add(sumReal, turnedReal), hn::Add(sumImaginary, turnedImaginary));
        store(lanes, mirror, hn::Reverse(lanes, hn::Sub(sumReal, turnedReal)),
              hn::Reverse(lanes, hn::Sub(turnedImaginary, sumImaginary)));
    }
}

/// On whole vectors, or on single lanes if there are too few points.
template <bool Unpacks, class Load, class Store>
HWY_INLINE void mixMirrored(const Twiddles& twiddles, Load load, Store store) {
    if (twiddles.points >= 2 * laneCount) {
        mixMirrored<Unpacks>(tag, twiddles, load, store);
    } else {
        mixMirrored<Unpacks>(hn::CappedTag<float, 1>(), twiddles, load, store);
    }
}

HWY_INLINE auto loadingFrom(const Complex* values) {
    return [values](auto lanes, std::size_t bin, auto& real, auto& imaginary) HWY_ATTR {
        hn::LoadInterleaved2(lanes, reinterpret_cast<const float*>(values + bin), real, imaginary);
    };
}

HWY_INLINE auto storingTo(Complex* values) {
    return [values](auto lanes, std::size_t bin, auto real, auto imaginary) HWY_ATTR {
        hn::StoreInterleaved2(real, imaginary, lanes, reinterpret_cast<float*>(values + bin));
    };
}

void unpackToBins(const Twiddles& twiddles, const Complex* packed, Complex* bins) {
    mixMirrored<true>(twiddles, loadingFrom(packed), storingTo(bins));
}

void packFromBins(const Twiddles& twiddles, const Complex* bins, Complex* packed) {
    mixMirrored<false>(twiddles, loadingFrom(bins), storingTo(packed));
}

void unpackToParts(const Twiddles& twiddles, const Complex* packed, float* reals,
                   float* imaginaries) {
    mixMirrored<true>(twiddles, loadingFrom(packed),
                      [=](auto lanes, std::size_t bin, auto real, auto imaginary) HWY_ATTR {
                          hn::StoreU(real, lanes, reals + bin - 1);
                          hn::StoreU(imaginary, lanes, imaginaries + bin - 1);
                      });
}

void unpackToPowers(const Twiddles& twiddles, const Complex* packed, float* powers) {
    mixMirrored<true>(twiddles, loadingFrom(packed),
                      [=](auto lanes, std::size_t bin, auto real, auto imaginary) HWY_ATTR {
                          hn::StoreU(hn::MulAdd(real, real, hn::Mul(imaginary, imaginary)), lanes,
                                     powers + bin - 1);
                      });
}

void packFromPowers(const Twiddles& twiddles, const float* powers, Complex* packed) {
    const auto load = [=](auto lanes, std::size_t bin, auto& real, auto& imaginary) HWY_ATTR {
        real = hn::LoadU(lanes, powers + bin - 1);
        imaginary = hn::Zero(lanes);
    };
    mixMirrored<false>(twiddles, load, storingTo(packed));
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

Twiddles::Twiddles(std::size_t count) : points(count) {
    for (std::size_t bin = 0; bin <= points / 2; ++bin) {
        const double angle =
            std::numbers::pi * static_cast<double>(bin) / static_cast<double>(points);
        real.push_back(static_cast<float>(-std::sin(angle)));
        imaginary.push_back(static_cast<float>(-std::cos(angle)));
    }
}

HWY_EXPORT(unpackToBins);
void unpackToBins(const Twiddles& twiddles, const std::complex<float>* packed,
                  std::complex<float>* bins) {
    HWY_DYNAMIC_DISPATCH(unpackToBins)(twiddles, packed, bins);
}

HWY_EXPORT(packFromBins);
void packFromBins(const Twiddles& twiddles, const std::complex<float>* bins,
                  std::complex<float>* packed) {
    HWY_DYNAMIC_DISPATCH(packFromBins)(twiddles, bins, packed);
}

HWY_EXPORT(unpackToParts);
void unpackToParts(const Twiddles& twiddles, const std::complex<float>* packed, float* real,
                   float* imaginary) {
    HWY_DYNAMIC_DISPATCH(unpackToParts)(twiddles, packed, real, imaginary);
}

HWY_EXPORT(unpackToPowers);
void unpackToPowers(const Twiddles& twiddles, const std::complex<float>* packed, float* powers) {
    HWY_DYNAMIC_DISPATCH(unpackToPowers)(twiddles, packed, powers);
}

HWY_EXPORT(packFromPowers);
void packFromPowers(const Twiddles& twiddles, const float* powers, std::complex<float>* packed) {
    HWY_DYNAMIC_DISPATCH(packFromPowers)(twiddles, powers, packed);
}

} // namespace sonomorph::dsp
#endif
