#include "core/analysis/live/Room.h"

#include "core/signal/dsp/Framer.h"
#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

namespace sonomorph::live {
namespace {

constexpr std::size_t gateWindow = 1024;
constexpr std::size_t gateHop = gateWindow / 4;

/// Calls `visit` with each frame and its smoothed powers, while `fft` holds its transform.
void forEachSpectrum(std::span<const float> samples, dsp::RealFft& fft, const auto& visit) {
    const std::vector<float> window = dsp::hannWindow(gateWindow);
    std::vector<float> powers(fft.bins().size());
    const auto onFrame = [&](const dsp::Frame& frame) {
        dsp::multiply(frame.samples, window, fft.samples());
        fft.forward();
        std::ranges::transform(fft.bins(), powers.begin(),
                               [](std::complex<float> bin) { return std::norm(bin); });
        visit(frame, dsp::movingMean(powers, 2));
    };
    dsp::Framer framer(gateWindow, gateHop);
    framer.push(samples, onFrame);
    framer.finish(onFrame);
}

} // namespace

float roomPower(std::span<const float> powers, std::size_t length) {
    constexpr float deadPower = 1e-11F;
    powers = {std::ranges::find_if(powers, [](float power) { return power > deadPower; }),
              powers.end()};
    float least = INFINITY;
    for (std::size_t first = 0; first + length <= powers.size(); ++first) {
        least = std::min(least, dsp::meanOf(powers.subspan(first, length)));
    }
    return least;
}

std::vector<float> withoutRoom(std::span<const float> samples, std::span<const float> room) {
    // The over-subtraction factor: noise seldom reaches this many times its mean power.
    constexpr float margin = 3;
    constexpr float leastGain = 0.1F;
    dsp::RealFft fft(gateWindow);
    std::vector<float> noise(fft.bins().size());
    float frames = 0;
    forEachSpectrum(room, fft, [&](const dsp::Frame& frame, std::span<const float> powers) {
        if (!frame.overhangs) {
            dsp::addScaled(powers, 1, noise);
            ++frames;
        }
    });
    if (frames < 16) {
        return {samples.begin(), samples.end()};
    }
    const std::vector<float> window = dsp::hannWindow(gateWindow);
    const float scale = gateHop / (gateWindow * dsp::dot(window, window));
    std::vector<float> sums(samples.size() + gateWindow);
    forEachSpectrum(samples, fft, [&](const dsp::Frame& frame, std::span<const float> powers) {
        for (std::size_t bin = 0; bin < powers.size(); ++bin) {
            const float kept = 1 - margin * noise[bin] / (frames * powers[bin] + 1e-30F);
            fft.bins()[bin] *= std::sqrt(std::max(kept, leastGain * leastGain));
        }
        fft.inverse();
        dsp::multiply(fft.samples(), window, fft.samples());
        dsp::addScaled(fft.samples(), scale, std::span(sums).subspan(frame.index * gateHop));
    });
    return {sums.begin() + gateWindow / 2, sums.end() - gateWindow / 2};
}

} // namespace sonomorph::live
