#include "core/signal/dsp/Fourier.h"

#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace sonomorph::dsp {
namespace {

void padInto(std::span<const float> values, RealFft& fft) {
    std::fill(std::copy_n(values.data(), values.size(), fft.samples().begin()), fft.samples().end(),
              0.0F);
}

void transformPadded(std::span<const float> values, RealFft& fft) {
    padInto(values, fft);
    fft.forward();
}

} // namespace

std::vector<float> laggedProducts(std::span<const float> values, std::size_t lags) {
    RealFft& fft = sharedFft(std::bit_ceil(std::min(values.size(), 7 * lags) + lags + 1));
    std::vector<float> products(lags);
    if (values.size() + lags <= fft.size()) {
        // Omitting the 0 Hz bin subtracts a constant from all products, which is added back.
        const std::span<float> powers(reinterpret_cast<float*>(fft.bins().data()), fft.size() / 2);
        padInto(values, fft);
        fft.forwardPowers(powers);
        fft.inversePowers(powers);
        const float share = 1 / static_cast<float>(fft.size());
        const float total = sum(values);
        scaleAndFloor(fft.samples().first(lags), share, share * total * total, -INFINITY, products);
        return products;
    }
    const std::size_t step = fft.size() - lags;
    std::vector<std::complex<float>> block(fft.bins().size());
    for (std::size_t first = 0; first < values.size(); first += step) {
        const std::span<const float> rest = values.subspan(first);
        transformPadded(rest.first(std::min(step, rest.size())), fft);
        const std::span<std::complex<float>> bins = fft.bins();
        std::copy_n(bins.data(), bins.size(), block.data());
        if (rest.size() > step) {
            transformPadded(rest.first(std::min(fft.size(), rest.size())), fft);
        }
        for (std::size_t bin = 0; bin < bins.size(); ++bin) {
            const std::complex<float>& a = bins[bin];
            const std::complex<float>& b = block[bin];
            bins[bin] = {a.real() * b.real() + a.imag() * b.imag(),
                         a.imag() * b.real() - a.real() * b.imag()};
        }
        fft.inverse();
        addScaled(fft.samples().first(lags), 1 / static_cast<float>(fft.size()), products);
    }
    return products;
}

std::vector<float> amplitudeSpectrum(std::span<const float> values, std::size_t size) {
    assert(!values.empty());
    RealFft& fft = sharedFft(size);
    std::ranges::fill(fft.samples(), 0.0F);
    const std::vector<float> window = hannWindow(std::min(size, values.size()));
    const std::size_t slack = values.size() - window.size();
    const std::size_t steps = (2 * slack + window.size() - 1) / window.size();
    std::vector<float> amplitudes(fft.bins().size());
    std::vector<float> one(amplitudes.size());
    const float gain = 2 / sum(window);
    for (std::size_t step = 0; step <= steps; ++step) {
        multiply(window, values.subspan(steps == 0 ? 0 : step * slack / steps), fft.samples());
        fft.forward();
        magnitudes(fft.bins(), gain, one);
        addScaled(one, 1 / static_cast<float>(steps + 1), amplitudes);
    }
    return amplitudes;
}

} // namespace sonomorph::dsp
