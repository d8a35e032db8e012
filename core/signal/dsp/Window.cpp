#include "core/signal/dsp/Window.h"

#include <array>
#include <complex>
#include <numbers>

namespace sonomorph::dsp {

std::vector<float> hannWindow(std::size_t size) {
    const double step = std::numbers::pi / static_cast<double>(size);
    // Computes sin(a + b), with a from a phasor that advances once per run and b from a table, so
    // that the values within a run are independent and can be vectorised.
    constexpr std::size_t run = 16;
    std::array<double, run> cosines{};
    std::array<double, run> sines{};
    std::complex<double> turn = 1;
    const std::complex<double> smallTurn = std::polar(1.0, step);
    for (std::size_t place = 0; place < run; ++place, turn *= smallTurn) {
        cosines[place] = turn.real();
        sines[place] = turn.imag();
    }
    std::complex<double> phasor = std::polar(1.0, step / 2);
    std::vector<float> window((size + run - 1) / run * run);
    for (std::size_t first = 0; first < size; first += run, phasor *= turn) {
        float* const values = &window[first];
        for (std::size_t place = 0; place < run; ++place) {
            const double sine = phasor.imag() * cosines[place] + phasor.real() * sines[place];
            values[place] = static_cast<float>(sine * sine);
        }
    }
    window.resize(size);
    return window;
}

} // namespace sonomorph::dsp
