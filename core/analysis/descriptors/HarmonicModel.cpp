#include "core/analysis/descriptors/HarmonicModel.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <bit>

namespace sonomorph::descriptors {
namespace {

/// Above this, sample rates and codecs differ in what they keep.
constexpr float highestHarmonicHz = 16000;

/// How far from its multiple a partial may lie, in fundamentals.
constexpr float reach = 0.4F;

} // namespace

HarmonicModel::HarmonicModel(float rolloffShare)
    : harmonics_(capacity), shape_(capacity, rolloffShare) {}

HarmonicValues HarmonicModel::measure(Reading f0Hz, const Peaks& peaks, const Spectrum& spectrum) {
    if (!f0Hz) {
        interrupt();
        return {{}, 0.0F, spectrum.energy(), 1.0F};
    }
    findHarmonics(*f0Hz, peaks, spectrum);
    const float harmonicEnergy = std::min(dsp::sum(harmonics_.powers()) / 2, spectrum.energy());
    const float noiseEnergy = spectrum.energy() - harmonicEnergy;
    return {f0Hz,
            harmonicEnergy,
            noiseEnergy,
            noiseEnergy / spectrum.energy(),
            inharmonicityOf(harmonics_, *f0Hz),
            seriesOf(harmonics_),
            shape_.measure(harmonics_)};
}

void HarmonicModel::findHarmonics(float f0Hz, const Peaks& peaks, const Spectrum& spectrum) {
    const std::size_t count =
        std::clamp<std::size_t>(static_cast<std::size_t>(highestHarmonicHz / f0Hz), 1, capacity);
    std::array<float, capacity> hz{};
    std::array<float, capacity> amplitudes{};
    // A branch-free search for each harmonic's strongest peak. Positive floats sort like their
    // bits, so the larger key is the stronger peak, or else the earlier one. The first key collects
    // the peaks that are out of reach.
    std::array<std::uint64_t, capacity + 1> keys{};
    const float perHz = 1 / f0Hz;
    for (std::uint32_t peak = 0; peak < peaks.size(); ++peak) {
        const float ratio = peaks.hz[peak] * perHz;
        const auto number = static_cast<std::uint32_t>(ratio + reach);
        if (number > count) {
            break;
        }
        const auto isNear = static_cast<std::uint32_t>(ratio < static_cast<float>(number) + reach);
        std::uint64_t& key = keys[number * isNear];
        key = std::max(key,
                       std::uint64_t{std::bit_cast<std::uint32_t>(peaks.amplitudes[peak])} << 32U |
                           ~peak);
    }
    const Components& bins = spectrum.components();
    for (std::size_t index = 0; index < count; ++index) {
        if (keys[index + 1] != 0) {
            const std::uint32_t peak = ~static_cast<std::uint32_t>(keys[index + 1]);
            hz[index] = peaks.hz[peak];
            amplitudes[index] = peaks.amplitudes[peak];
        } else {
            hz[index] = static_cast<float>(index + 1) * f0Hz;
            const auto bin = static_cast<std::size_t>(hz[index] / spectrum.binHz() - 0.5F);
            amplitudes[index] =
                std::max(bins.amplitudes()[bin], Components::amplitudeFloor * bins.strongest());
        }
    }
    harmonics_.setFrequencies({hz.data(), count});
    harmonics_.setAmplitudes({amplitudes.data(), count});
}

Reading inharmonicityOf(const Components& harmonics, float f0Hz) {
    const std::span<const float> hz = harmonics.hz().places;
    const std::span<const float> powers = harmonics.powers();
    float distances = 0;
    for (std::size_t index = 0; index < hz.size(); ++index) {
        distances += std::abs(hz[index] - static_cast<float>(index + 1) * f0Hz) * powers[index];
    }
    return 2 * distances / (f0Hz * dsp::sum(powers));
}

} // namespace sonomorph::descriptors
