#include "core/analysis/descriptors/TwoSlopeModels.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::descriptors {
namespace {

/// The least-squares spline of two lines with a knot at one of the curve's places.
struct Spline {
    std::size_t knot = 0;
    double atKnot = 0;
    double firstSlope = 0; ///< for one step
    double secondSlope = 0;

    Spline(std::span<const float> curve, std::size_t knotPlace) : knot(knotPlace) {
        struct Flank {
            double offsets = 0;
            double squares = 1e-12;
            double products = 0;
        };
        std::array<Flank, 2> sides{};
        for (std::size_t place = 0; place < curve.size(); ++place) {
            const double offset = static_cast<double>(place) - static_cast<double>(knot);
            Flank& side = sides[place < knot ? 0 : 1];
            side.offsets += offset;
            side.squares += offset * offset;
            side.products += offset * curve[place];
        }
        // Each slope is linear in the height at the knot, which leaves one equation for the height.
        auto count = static_cast<double>(curve.size());
        double total = dsp::meanOf(curve) * count;
        for (const Flank& side : sides) {
            total -= side.offsets * side.products / side.squares;
            count -= side.offsets * side.offsets / side.squares;
        }
        atKnot = total / count;
        firstSlope = (sides[0].products - atKnot * sides[0].offsets) / sides[0].squares;
        secondSlope = (sides[1].products - atKnot * sides[1].offsets) / sides[1].squares;
    }

    float at(std::size_t place) const {
        const double offset = static_cast<double>(place) - static_cast<double>(knot);
        return static_cast<float>(atKnot + offset * (place < knot ? firstSlope : secondSlope));
    }
};

Reading relativeError(std::span<const float> curve, std::span<const float> model) {
    const float miss = dsp::squaredDistance(curve, model);
    return miss == 0 ? 0.0F : miss / dsp::dot(curve, curve);
}

/// Fills in all but the shares.
TwoSlopes describeFit(const Spline& spline, std::span<const float> curve,
                      std::span<const float> model) {
    const auto steps = static_cast<double>(curve.size() - 1);
    TwoSlopes slopes;
    if (spline.knot > 0) {
        slopes.firstSlope = spline.firstSlope * steps;
        slopes.firstError = relativeError(curve.first(spline.knot + 1), model);
    }
    if (spline.knot + 1 < curve.size()) {
        slopes.secondSlope = spline.secondSlope * steps;
        slopes.secondError = relativeError(curve.subspan(spline.knot), model.subspan(spline.knot));
    }
    slopes.error = relativeError(curve, model);
    return slopes;
}

} // namespace

TwoSlopes dynamicSlopes(std::span<const float> loudness) {
    const std::vector<float> smoothed = dsp::movingMean(dsp::stretchAbove(loudness, 0.1F), 2);
    if (smoothed.size() < 3) {
        return {};
    }
    std::vector<float> logs(smoothed.size());
    dsp::logarithms(smoothed, 1, 0.01F * dsp::peakOf(smoothed), logs);
    const Spline spline(logs, dsp::placeOfMaximum(smoothed));
    std::vector<float> model(smoothed.size());
    for (std::size_t place = 0; place < model.size(); ++place) {
        model[place] = std::exp(spline.at(place));
    }
    TwoSlopes slopes = describeFit(spline, smoothed, model);
    slopes.firstShare = static_cast<double>(spline.knot) / static_cast<double>(model.size() - 1);
    slopes.secondShare = 1 - *slopes.firstShare;
    return slopes;
}

Reading relativeEffectiveDuration(std::span<const float> loudness) {
    const std::span<const float> sounding = dsp::stretchAbove(loudness, 0.1F);
    if (sounding.size() < 3) {
        return {};
    }
    const float threshold = 0.4F * dsp::peakOf(sounding);
    const std::ptrdiff_t above =
        std::ranges::count_if(sounding, [=](float value) { return value > threshold; });
    return static_cast<double>(above) / static_cast<double>(sounding.size());
}

TwoSlopes melodicSlopes(std::span<const float> filters, std::span<const float> energies) {
    const float peak = dsp::peakOf(energies);
    std::vector<float> weights;
    std::vector<float> sums;
    float lastFilter = 0;
    for (std::size_t frame = 0; frame < energies.size(); ++frame) {
        if (energies[frame] > 0.02F * peak) {
            const float step = std::clamp(filters[frame] - lastFilter, -1.0F, 1.0F);
            weights.push_back(energies[frame] / peak);
            sums.push_back(sums.empty() ? 0 : sums.back() + weights.back() * step);
            lastFilter = filters[frame];
        }
    }
    if (sums.size() < 3) {
        return {};
    }
    dsp::scaleAndFloor(sums, 1 / static_cast<float>(sums.size() - 1), 0, -INFINITY, sums);
    const Spline spline(sums, sums.size() / 2);
    std::vector<float> model(sums.size());
    for (std::size_t place = 0; place < model.size(); ++place) {
        model[place] = spline.at(place);
    }
    TwoSlopes slopes = describeFit(spline, sums, model);
    slopes.firstShare =
        dsp::sum(std::span<const float>(weights).first(spline.knot)) / dsp::sum(weights);
    slopes.secondShare = 1 - *slopes.firstShare;
    return slopes;
}

} // namespace sonomorph::descriptors
