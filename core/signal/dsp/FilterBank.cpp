#include "core/signal/dsp/FilterBank.h"

#include "core/signal/dsp/Scales.h"

#include <cassert>

namespace sonomorph::dsp {

FilterBank FilterBank::triangular(std::span<const double> cornersHz, double binHz,
                                  std::size_t bins) {
    FilterBank bank(binHz, bins);
    std::vector<float> weights;
    for (std::size_t corner = 1; corner + 1 < cornersHz.size(); ++corner) {
        const double centreHz = cornersHz[corner];
        const double lowHz = std::min(cornersHz[corner - 1], centreHz - binHz);
        const double highHz = std::max(cornersHz[corner + 1], centreHz + binHz);
        const auto first = static_cast<std::size_t>(std::max(lowHz / binHz, 0.0));
        weights.clear();
        for (std::size_t value = first; value < bins && bank.hzOf(value) < highHz; ++value) {
            const double hz = bank.hzOf(value);
            weights.push_back(static_cast<float>(
                std::min((hz - lowHz) / (centreHz - lowHz), (highHz - hz) / (highHz - centreHz))));
        }
        bank.addBand(std::min(first, bins), weights, centreHz);
    }
    bank.groupNarrowBands();
    return bank;
}

FilterBank FilterBank::mel(std::size_t count, double lowHz, double highHz, double binHz,
                           std::size_t bins) {
    std::vector<double> cornersHz(count + 2);
    for (std::size_t corner = 0; corner < cornersHz.size(); ++corner) {
        const double share = static_cast<double>(corner) / static_cast<double>(count + 1);
        cornersHz[corner] = melToHz(std::lerp(hzToMel(lowHz), hzToMel(highHz), share));
    }
    return triangular(cornersHz, binHz, bins);
}

FilterBank FilterBank::bark(double binHz, std::size_t bins) {
    constexpr int count = 24;
    FilterBank bank(binHz, bins);
    std::size_t first = 0;
    for (int band = 0; band < count; ++band) {
        std::size_t end = first;
        while (end < bins && (band == count - 1 || hzToBark(bank.hzOf(end)) < band + 1)) {
            ++end;
        }
        double centreHz = 1;
        while (hzToBark(centreHz) < band + 0.5) {
            centreHz *= 1.002;
        }
        bank.addBand(first, std::vector<float>(end - first, 1.0F), centreHz);
        first = end;
    }
    return bank;
}

FilterBank FilterBank::throughEar() const {
    FilterBank bank = *this;
    for (const BandPlace& band : bands_) {
        for (std::size_t index = 0; index < band.size; ++index) {
            bank.weights_[band.firstWeight + index] *=
                dbToPower(static_cast<float>(earGainDb(hzOf(band.firstValue + index))));
        }
    }
    bank.groupNarrowBands();
    return bank;
}

void FilterBank::apply(std::span<const float> spectrum, std::span<float> bands) const {
    assert(spectrum.size() >= bins_);
    const std::size_t grouped = groups_.size() * BandPlace::granule;
    sumBandGroups(groups_, groupWeights_, spectrum, bands);
    sumBands(std::span(bands_).subspan(grouped), weights_, spectrum, bands.subspan(grouped));
}

void FilterBank::groupNarrowBands() {
    constexpr std::size_t count = BandPlace::granule;
    constexpr std::size_t mostGroupValues = 4 * count;
    groups_.clear();
    groupWeights_.clear();
    for (std::size_t first = 0; first + count <= bands_.size(); first += count) {
        const auto forEachWeight = [&](const auto& visit) {
            for (std::size_t lane = 0; lane < count; ++lane) {
                const BandPlace band = bands_[first + lane];
                for (std::uint32_t index = 0; index < band.size; ++index) {
                    if (const float weight = weights_[band.firstWeight + index]; weight != 0) {
                        visit(lane, band.firstValue + index, weight);
                    }
                }
            }
        };
        const std::uint32_t start = bands_[first].firstValue;
        std::uint32_t end = start;
        forEachWeight(
            [&](std::size_t, std::uint32_t value, float) { end = std::max(end, value + 1); });
        if (end - start > mostGroupValues) {
            return;
        }
        const std::size_t firstWeight = groupWeights_.size();
        groups_.push_back({start, static_cast<std::uint32_t>(firstWeight), end - start});
        groupWeights_.resize(firstWeight + (end - start) * count);
        forEachWeight([&](std::size_t lane, std::uint32_t value, float weight) {
            assert(value >= start);
            groupWeights_[firstWeight + (value - start) * count + lane] = weight;
        });
    }
}

void FilterBank::addBand(std::size_t firstValue, std::span<const float> weights, double centreHz) {
    // Pads the weights with zeros to whole vectors, in front if the spectrum ends too soon.
    const std::size_t size = (std::max<std::size_t>(weights.size(), 1) + BandPlace::granule - 1) /
                             BandPlace::granule * BandPlace::granule;
    assert(size <= bins_);
    const std::size_t start = std::min(firstValue, bins_ - size);
    const std::size_t firstWeight = weights_.size();
    bands_.push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(firstWeight),
                      static_cast<std::uint32_t>(size)});
    weights_.resize(firstWeight + size);
    std::ranges::copy(weights, weights_.data() + firstWeight + (firstValue - start));
    centresHz_.push_back(static_cast<float>(centreHz));
}

} // namespace sonomorph::dsp
