#include "core/analysis/morphology/Body.h"

#include "core/signal/dsp/Statistics.h"

#include <numeric>

namespace sonomorph::morphology {
namespace {

// Lengths in fine steps: 450 are a second.
constexpr std::ptrdiff_t stepReach = 14;
constexpr std::ptrdiff_t decaySteps = 8 * stepReach;
constexpr std::ptrdiff_t sustainSteps = 135;

/// The highest loudness from each moment on. It never rises, and so bridges the gaps of a pulse.
class Ceiling {
public:
    explicit Ceiling(std::span<const float> levelsDb) : levelsDb_(levelsDb.size()) {
        std::inclusive_scan(levelsDb.rbegin(), levelsDb.rend(), levelsDb_.rbegin(),
                            [](float later, float own) { return std::max(later, own); });
    }

    float at(std::ptrdiff_t step) const {
        return step < std::ssize(levelsDb_)
                   ? levelsDb_[static_cast<std::size_t>(std::max<std::ptrdiff_t>(step, 0))]
                   : faintestLoudnessDb;
    }
    float dropAt(std::ptrdiff_t middle, std::ptrdiff_t reach) const {
        return at(middle - reach) - at(middle + reach);
    }

    /// The point farthest above the chord from the start to the end (as in Kneedle, Satopaa 2011),
    /// with a bonus for a sudden drop, and then the steepest place nearby.
    std::ptrdiff_t knee() const {
        constexpr float largestBonusDb = 10;
        const std::ptrdiff_t count = std::ssize(levelsDb_);
        const auto best = [](std::ptrdiff_t first, std::ptrdiff_t last, auto score) {
            std::pair top(score(first), first);
            for (std::ptrdiff_t step = first + 1; step <= last; ++step) {
                top = std::max(top, std::pair(score(step), step));
            }
            return top.second;
        };
        const float slope = faintestLoudnessDb / static_cast<float>(count);
        const std::ptrdiff_t rough = best(0, count, [&](std::ptrdiff_t step) -> float {
            return at(step - stepReach) - slope * static_cast<float>(step) +
                   std::min(dropAt(step, stepReach / 2), largestBonusDb);
        });
        return best(std::max<std::ptrdiff_t>(rough - stepReach, 1),
                    std::min(rough + stepReach, count),
                    [this](std::ptrdiff_t step) -> float { return dropAt(step, 4); });
    }

private:
    std::vector<float> levelsDb_;
};

/// The mean of two estimates: the drop less that of the decay just after it, and the distance from
/// the loudness before the knee to a line through the first 0.6 s of the decay.
float stepAt(std::span<const float> levelsDb, const Ceiling& ceiling, std::ptrdiff_t knee) {
    constexpr std::size_t fittedSteps = 270;
    const float sudden = ceiling.dropAt(knee, stepReach) -
                         ceiling.dropAt(knee + stepReach + decaySteps / 2, decaySteps / 2) / 4;
    if (knee < 4 * stepReach || std::ssize(levelsDb) - knee < 4 * stepReach) {
        return sudden;
    }
    const std::span<const float> before(levelsDb.begin() + knee - 3 * stepReach, 5 * stepReach / 2);
    const std::span<const float> after(levelsDb.begin() + knee + stepReach, levelsDb.end());
    const dsp::Line decay = dsp::fitLine(after.first(std::min(after.size(), fittedSteps)));
    const float beforeDb = std::midpoint(std::ranges::max(before), dsp::meanOf(before));
    return std::midpoint(sudden,
                         beforeDb - static_cast<float>(decay.start - decay.slope * stepReach));
}

/// Whether a sustained sound stops at the knee, and what follows only dies away.
bool startsTail(const Body& body, std::span<const float> levelsDb, const Ceiling& ceiling,
                std::ptrdiff_t knee) {
    constexpr float leastStepDb = 4.2F;
    constexpr std::ptrdiff_t shortestBody = 225;
    constexpr float sustainRangeDb = 16;
    constexpr float tailRippleDb = 3;
    const std::ptrdiff_t length = std::ssize(levelsDb) - knee;
    if (body.stepDb < leastStepDb || knee < shortestBody || length < 4 * stepReach ||
        dsp::meanOf({levelsDb.begin() + knee - sustainSteps, sustainSteps}) <
            body.kneeDb - sustainRangeDb) {
        return false;
    }
    float rippleDb = 0;
    for (std::ptrdiff_t step = knee; step < std::ssize(levelsDb); ++step) {
        rippleDb += ceiling.at(step) - levelsDb[static_cast<std::size_t>(step)];
    }
    const float firstDb = ceiling.at(knee + stepReach);
    return rippleDb < tailRippleDb * static_cast<float>(length) &&
           ceiling.at(knee + 2 * length / 3) <= std::lerp(firstDb, faintestLoudnessDb, 0.25F);
}

} // namespace

Body bodyOf(const descriptors::Tracks& tracks, TimeSpan core) {
    Body body{core, compressedEnvelopes(tracks, core), core.endS};
    if (core.lengthS() > longestEnvelopesS) {
        return body;
    }
    const std::vector<float> levelsDb = loudnessDb(body.envelopes, 6);
    const Ceiling ceiling(levelsDb);
    const std::ptrdiff_t knee = ceiling.knee();
    body.kneeS =
        std::min(core.startS + static_cast<double>(knee) / descriptors::fineRateHz, core.endS);
    body.kneeDb = ceiling.at(knee - stepReach);
    body.stepDb = stepAt(levelsDb, ceiling, knee);
    if (startsTail(body, levelsDb, ceiling, knee)) {
        body.span.endS = body.kneeS;
        for (std::vector<float>& envelope : body.envelopes) {
            envelope.resize(static_cast<std::size_t>(knee));
        }
    }
    return body;
}

} // namespace sonomorph::morphology
