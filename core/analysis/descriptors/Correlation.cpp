#include "core/analysis/descriptors/Correlation.h"

#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/PeakKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <numbers>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t coefficientCount =
    std::tuple_size_v<decltype(CorrelationValues::coefficients)>;
constexpr std::size_t predictorOrder = 12;

} // namespace

Correlation::Correlation(const Spectrum& spectrum)
    : fft_(2 * spectrum.size()), values_(spectrum.window().size() / 2),
      ofWindow_(dsp::laggedProducts(spectrum.window(), values_.size())), corrected_(values_.size()),
      peakLags_(values_.size()), lowBins_(spectrum.size() / 4) {
    dsp::scaleAndFloor(ofWindow_, 1 / ofWindow_[0], 0, 0, ofWindow_);
    for (const float overlap : ofWindow_) {
        corrections_.push_back(1 / overlap);
    }
    for (std::size_t lag = 1; lag <= coefficientCount; ++lag) {
        for (std::size_t bin = 1; bin <= lowBins_; ++bin) {
            cosines_.push_back(
                static_cast<float>(std::cos(std::numbers::pi * static_cast<double>(lag * bin) /
                                            static_cast<double>(lowBins_))));
        }
    }
}

void Correlation::analyse(const Spectrum& spectrum) {
    fft_.inversePowers(spectrum.components().powers());
    const std::span<const float> products = fft_.samples();
    dsp::scaleAndFloor(products.first(values_.size()), 1 / products[0], 0, -1, values_);
    dsp::multiply(values_, corrections_, corrected_);
    peakCount_ = dsp::findMaxima(corrected_, 1, 0.3F, peakLags_);
}

CorrelationValues Correlation::measure(const Spectrum& spectrum) const {
    CorrelationValues values{{}, maximum(), predictivityRatio()};
    const std::span<const float> low = spectrum.components().powers().first(lowBins_);
    const float atZero = dsp::sum(low);
    std::array<float, coefficientCount> products{};
    dsp::dotRows(cosines_, low, products);
    std::ranges::transform(products, values.coefficients.begin(),
                           [=](float product) -> Reading { return product / atZero; });
    return values;
}

Reading Correlation::maximum() const {
    std::size_t lag = 1;
    while (lag + 1 < values_.size() && values_[lag] > 0 && values_[lag + 1] < values_[lag]) {
        ++lag;
    }
    return dsp::peakOf(std::span<const float>(values_).subspan(lag));
}

Reading Correlation::predictivityRatio() const {
    // The Levinson-Durbin recursion. A small white-noise correction keeps it stable for pure tones.
    double error = 1 + 1e-5;
    std::array<double, predictorOrder + 1> predictor{1};
    for (std::size_t order = 1; order <= predictorOrder; ++order) {
        double residue = 0;
        for (std::size_t tap = 0; tap < order; ++tap) {
            residue += predictor[tap] * values_[order - tap];
        }
        const double reflection = std::clamp(-residue / error, -1.0, 1.0);
        for (std::size_t tap = 0; 2 * tap <= order; ++tap) {
            const double early = predictor[tap];
            const double late = predictor[order - tap];
            predictor[tap] = early + reflection * late;
            predictor[order - tap] = late + reflection * early;
        }
        error = std::max(error * (1 - reflection * reflection), 1e-12);
    }
    return std::min(std::sqrt(error), 1.0);
}

} // namespace sonomorph::descriptors
