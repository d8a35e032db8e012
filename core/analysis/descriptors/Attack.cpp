#include "core/analysis/descriptors/Attack.h"

#include "core/analysis/descriptors/Timing.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t effortCount = 9;
constexpr double hardEffort = 3;

/// In steps of the envelope, which starts at 0.
struct Rise {
    double start = 0;
    double end = 0;
    double slope = 0;
};

/// When the envelope first reaches each tenth of its maximum.
std::array<double, effortCount + 1> crossingsOf(std::span<const float> envelope) {
    const float peak = dsp::peakOf(envelope);
    std::array<double, effortCount + 1> crossings{};
    std::size_t place = 1;
    for (std::size_t index = 0; index < crossings.size(); ++index) {
        const float threshold = std::min(peak * static_cast<float>(index + 1) / 10, peak);
        while (envelope[place] < threshold) {
            ++place;
        }
        crossings[index] = static_cast<double>(place) -
                           (envelope[place] - threshold) / (envelope[place] - envelope[place - 1]);
    }
    // The maximum may be a ripple anywhere on the plateau, so the last tenth may take no longer
    // than the previous one.
    crossings[effortCount] = std::min(crossings[effortCount],
                                      2 * crossings[effortCount - 1] - crossings[effortCount - 2]);
    return crossings;
}

Rise weakestEffort(std::span<const float> envelope) {
    const std::array<double, effortCount + 1> crossings = crossingsOf(envelope);
    const double limit = hardEffort * (crossings.back() - crossings.front()) / effortCount;
    const auto effort = [&](std::size_t index) -> double {
        return crossings[index + 1] - crossings[index];
    };
    std::size_t first = 0;
    while (effort(first) > limit) {
        ++first;
    }
    // A long effort at a low level is a pause after a faint start; the real attack comes later.
    for (std::size_t index = first; index < 3; ++index) {
        first = effort(index) > limit && effort(index + 1) <= limit ? index + 1 : first;
    }
    std::size_t end = first + 1;
    while (end < effortCount && effort(end) <= limit) {
        ++end;
    }
    // A level that creeps up after a quick rise inflates the mean effort, and the limit with it. So
    // a pause that is much longer than the whole rise before it also ends the attack.
    for (std::size_t index = first + 3; index < end; ++index) {
        end = effort(index) > hardEffort * (crossings[index] - crossings[first]) ? index : end;
    }

    double slopes = 0;
    double weights = 0;
    for (std::size_t index = first; index < end; ++index) {
        const double offset = (static_cast<double>(index) + 1.5) / 10 - 0.5;
        const double weight = std::exp(-2 * offset * offset);
        slopes += weight * 0.1 / effort(index);
        weights += weight;
    }

    // Extend to the local minimum before and the local maximum after, by at most one mean effort.
    const double typical = (crossings[end] - crossings[first]) / static_cast<double>(end - first);
    auto low = static_cast<std::size_t>(crossings[first]);
    while (low > 0 && envelope[low - 1] < envelope[low]) {
        --low;
    }
    auto high = static_cast<std::size_t>(std::ceil(crossings[end]));
    while (end < effortCount && high + 1 < envelope.size() && envelope[high + 1] > envelope[high]) {
        ++high;
    }
    return {std::max(static_cast<double>(low), crossings[first] - typical),
            std::min(static_cast<double>(high), crossings[end] + typical), slopes / weights};
}

} // namespace

std::optional<Attack> findAttack(std::span<const float> powers) {
    if (!(dsp::peakOf(powers) > 1e-20F)) {
        return std::nullopt;
    }
    std::size_t first = 0;
    std::size_t end = powers.size();
    Attack attack;
    for (const std::size_t reach : {45U, 15U, 5U, 1U, 0U}) {
        // Silence is put in front, so that a sound which starts at once still rises.
        std::vector<float> envelope(2 * reach + 1);
        envelope.insert(envelope.end(), powers.data() + first, powers.data() + end);
        envelope = dsp::movingMean(envelope, reach);
        for (float& value : envelope) {
            value = std::sqrt(std::max(value, 0.0F));
        }
        const Rise rise = weakestEffort(envelope);
        const auto width = static_cast<double>(2 * reach + 1);
        const double start = static_cast<double>(first) - width + rise.start + 0.5;
        const double stop = start + rise.end - rise.start;
        attack = {start / powerRateHz, stop / powerRateHz, rise.slope * powerRateHz};
        if (stop - start > 6 * width) {
            break;
        }
        first = std::max(first, static_cast<std::size_t>(std::max(start - width, 0.0)));
        end = std::min(end, static_cast<std::size_t>(stop + width) + 1);
    }
    return attack;
}

} // namespace sonomorph::descriptors
