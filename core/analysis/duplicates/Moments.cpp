#include "core/analysis/duplicates/Moments.h"

#include "core/signal/dsp/Statistics.h"

#include <numbers>

namespace sonomorph::duplicates {
namespace {

/// The top band counts 10 dB less, since copies lose it.
constexpr std::array<float, trackBandCount> bandShares{1, 1, 1, 0.1F};
/// The units of detail.
constexpr float levelUnitDb = 1.7F;
constexpr float centroidUnit = 8;

float decibelsOf(float power) {
    return 10 * std::numbers::log10e_v<float> * std::log(power);
}

/// Fills the values and the levels.
Indexed<Moment> smoothedMoments(const BandTrack& track, int stepMs, int perStep) {
    const int ratio = stepMs / track.stepMs;
    // The variance of a stored row's triangle, in square steps.
    constexpr double stored = 0.17;
    const double variance = (stored + 0.25) * ratio * ratio - stored;
    const int reach = 2 * ratio * perStep;
    Indexed<float> kernel;
    for (int place = 0; place <= reach; ++place) {
        const double rows = static_cast<double>(place) / perStep;
        kernel.push_back(static_cast<float>(std::exp(-rows * rows / (2 * variance))));
    }
    float faintest = 1e-32F;
    for (const BandRow& row : track.rows) {
        faintest = std::max(faintest, 1e-10F * std::ranges::max(row.powers));
    }
    const auto steps = static_cast<std::size_t>(std::ceil(1000 * track.durationS / stepMs));
    Indexed<Moment> moments((steps + 1 + std::size_t{2} * marginSteps) *
                            static_cast<std::size_t>(perStep));
    Indexed<float> totals(moments.size());
    for (int index = 0; index < moments.count(); ++index) {
        const int centre = (index - marginSteps * perStep) * ratio;
        BandRow sum;
        float weight = 0;
        for (int place = centre % perStep - reach; place <= reach; place += perStep) {
            const int row = (centre - place) / perStep;
            const float share = place >= -reach ? kernel[std::abs(place)] : 0;
            weight += share;
            if (row >= 0 && row < std::ssize(track.rows)) {
                sum.add(track.rows.begin()[row], share);
            }
        }
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            const float power = sum.powers[band] / weight + faintest;
            moments[index].values[band] = decibelsOf(power * bandShares[band]);
            moments[index].values[trackBandCount + band] = 255 * sum.moments[band] / weight / power;
            totals[index] += power * bandShares[band];
        }
    }
    for (int index = 0; index < moments.count(); ++index) {
        const auto near = [&](int away) {
            return totals[std::max(index - away * perStep, 0)] +
                   totals[std::min(index + away * perStep, totals.count() - 1)];
        };
        moments[index].levelDb = decibelsOf(totals[index]);
        moments[index].broadLevelDb = decibelsOf(3 * totals[index] + 2 * near(1) + near(2));
    }
    return moments;
}

} // namespace

Indexed<Moment> momentsOf(const BandTrack& track, int stepMs, int perStep) {
    Indexed<Moment> moments = smoothedMoments(track, stepMs, perStep);
    std::vector<float> levelsDb(moments.size());
    std::ranges::transform(moments, levelsDb.begin(), &Moment::levelDb);
    const float peakDb = std::ranges::max(levelsDb);
    // Clamped, so that a steady sound is prominent but a faint tail beside digital silence is not.
    const float floorDb =
        std::clamp(dsp::quantile(std::move(levelsDb), 0.1F), peakDb - 55, peakDb - 32);
    for (Moment& moment : moments) {
        moment.prominence = rampOf(moment.levelDb - floorDb, 2, 14);
        const float maskDb = std::max(moment.levelDb - 46, peakDb - 75);
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            moment.audibility[band] = rampOf(moment.values[band] - maskDb, 0, 15);
        }
    }
    for (int index = 0; index < moments.count(); ++index) {
        Moment& moment = moments[index];
        for (const int place : {index - 2 * perStep, index + 2 * perStep}) {
            const Moment& near = moments[std::clamp(place, 0, moments.count() - 1)];
            for (std::size_t value = 0; value < moment.values.size(); ++value) {
                moment.detail[value] += near.audibility[value % trackBandCount] *
                                        (moment.values[value] - near.values[value]) /
                                        (value < trackBandCount ? levelUnitDb : centroidUnit);
            }
        }
        const Moment& last = moments[std::max(index - perStep, 0)];
        const Moment& next = moments[std::min(index + perStep, moments.count() - 1)];
        for (std::size_t value = 0; value < moment.values.size(); ++value) {
            const bool isLevel = value < trackBandCount;
            const auto changeTo = [&](const Moment& near) {
                return std::abs(moment.values[value] - near.values[value] -
                                (isLevel ? moment.levelDb - near.levelDb : 0));
            };
            const float tolerance = 2 + 0.3F * (changeTo(last) + changeTo(next));
            moment.strictness[value] = 1 / (tolerance * tolerance);
        }
    }
    return moments;
}

} // namespace sonomorph::duplicates
