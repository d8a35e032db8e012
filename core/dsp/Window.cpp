#include "core/dsp/Window.h"

#include <complex>
#include <numbers>

namespace sonomorph::dsp {

std::vector<float> hannWindow(std::size_t size) {
    const double step = std::numbers::pi / static_cast<double>(size);
    const std::complex<double> turn = std::polar(1.0, step);
    std::complex<double> phasor = std::polar(1.0, step / 2);
    std::vector<float> window(size);
    for (float& value : window) {
        value = static_cast<float>(phasor.imag() * phasor.imag());
        phasor *= turn;
    }
    return window;
}

} // namespace sonomorph::dsp
