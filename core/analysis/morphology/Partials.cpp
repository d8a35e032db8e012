#include "core/analysis/morphology/Partials.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/PeakKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

namespace sonomorph::morphology {
namespace {

/// In bins: the half-width of a Hann window's main lobe, and the flank that is examined beside it.
constexpr std::size_t lobeReach = 2;
constexpr std::size_t sideBins = 7;
/// Noise stands this far above its median in one bin of a thousand.
constexpr float clearPowerRatio = 10;
constexpr float faintestPartialShare = 3e-4F;
constexpr float bassCornerHz = 150;

bool liesMostlyUnder(std::span<const float> side, float power) {
    return 2 * std::ranges::count_if(side, [=](float other) { return other < power; }) >
           std::ssize(side);
}

} // namespace

PartialFinder::PartialFinder(std::size_t windowSamples)
    : fft_(windowSamples), audibility_(windowSamples / 2), powers_(windowSamples / 2 + 1),
      places_(windowSamples / 2) {
    std::ranges::copy(dsp::hannWindow(windowSamples), std::back_inserter(window_));
    for (std::size_t bin = 0; bin < audibility_.size(); ++bin) {
        const float hz =
            static_cast<float>(bin) * dsp::analysisRateHz / static_cast<float>(windowSamples);
        audibility_[bin] = hz * hz / (hz * hz + bassCornerHz * bassCornerHz);
    }
}

double PartialFinder::centreFor(TimeSpan part, double timeS) const {
    // An onset inside the window would smear every partial.
    const double halfS = static_cast<double>(window_.size()) / dsp::analysisRateHz / 2;
    return std::max(timeS, part.startS + std::min(halfS, part.lengthS() / 2));
}

std::vector<Partial> PartialFinder::find(audio::Excerpts& audio, TimeSpan part, double timeS) {
    const std::span<float> samples = fft_.samples();
    audio.read(part, centreFor(part, timeS), samples);
    dsp::multiply(samples, window_, samples);
    dsp::scaleAndFloor(samples, 1 / std::max(dsp::peakOf(samples), 1e-15F), 0, -1, samples);
    // The bin at 0 Hz stays 0: it is inaudible, and no partial is compared with it.
    fft_.forwardPowers(std::span(powers_).subspan(1));
    const std::span<const float> powers = std::span(powers_).first(audibility_.size());
    const float total = dsp::dot(powers, audibility_) + 1e-20F;
    const std::size_t count =
        dsp::findMaxima(powers, lobeReach, faintestPartialShare * total, places_);
    std::vector<Partial> partials;
    for (const std::size_t bin : std::span(places_).first(count)) {
        if (bin <= lobeReach + 1 || bin + lobeReach + sideBins >= powers.size()) {
            continue;
        }
        const float highestFloor = powers[bin] / clearPowerRatio;
        const std::size_t below = std::min(bin - lobeReach, sideBins);
        if (liesMostlyUnder(powers.subspan(bin + lobeReach, sideBins), highestFloor) &&
            liesMostlyUnder(powers.subspan(bin - lobeReach + 1 - below, below), highestFloor)) {
            const dsp::Vertex top =
                dsp::vertexOf(std::log(powers[bin - 1] + 1e-20F), std::log(powers[bin]),
                              std::log(powers[bin + 1] + 1e-20F));
            partials.push_back({(static_cast<float>(bin) + top.offset) * dsp::analysisRateHz /
                                    static_cast<float>(samples.size()),
                                dsp::dot(powers.subspan(bin - lobeReach, 2 * lobeReach + 1),
                                         std::span(audibility_).subspan(bin - lobeReach)) /
                                    total});
        }
    }
    return partials;
}

std::vector<double> tellingMoments(const descriptors::Tracks& tracks, TimeSpan core,
                                   std::size_t count) {
    std::vector<float> amplitudes = descriptors::fineCurve(tracks, core);
    double total = 0;
    for (float& amplitude : amplitudes) {
        amplitude = std::sqrt(amplitude);
        total += amplitude;
    }
    std::vector<double> moments;
    double passed = 0;
    std::size_t step = 0;
    while (moments.size() < count) {
        const double share =
            (static_cast<double>(moments.size()) + 0.5) / static_cast<double>(count);
        for (; step + 1 < amplitudes.size() && passed + amplitudes[step] < share * total; ++step) {
            passed += amplitudes[step];
        }
        moments.push_back(core.startS +
                          (static_cast<double>(step) + 0.5) / descriptors::fineRateHz);
    }
    return moments;
}

} // namespace sonomorph::morphology
