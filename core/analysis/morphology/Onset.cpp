#include "core/analysis/morphology/Onset.h"

#include "core/analysis/descriptors/Attack.h"
#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"

#include <numeric>

namespace sonomorph::morphology {
namespace {

/// A sound whose opening is within `fullLevelDb` of the end of its attack starts at full level.
constexpr double openingS = 0.03;
constexpr float fullLevelDb = 5;
constexpr float leadRangeDb = 25;
constexpr float swellDb = 10;
constexpr double integrationS = 0.05;
/// The contrast at which a clarity reaches three quarters.
constexpr float plainContrastDb = 18;

std::optional<descriptors::Attack> attackIn(const descriptors::Tracks& tracks, TimeSpan span) {
    return descriptors::findAttack(
        descriptors::curveOf(tracks.power, descriptors::powerRateHz, span));
}

float meanDb(const descriptors::Tracks& tracks, TimeSpan span) {
    return dsp::powerToDb(dsp::meanOf(descriptors::fineCurve(tracks, span)));
}

} // namespace

Onset measureOnset(const descriptors::Tracks& tracks, TimeSpan span, TimeSpan core) {
    const std::optional<descriptors::Attack> attack = attackIn(tracks, span);
    if (!attack) {
        return {static_cast<float>(1 / descriptors::powerRateHz)};
    }
    const double topS = span.startS + attack->endS;
    const double reachS = std::max(attack->lengthS() / 4, openingS / 3);
    const float topDb = meanDb(tracks, {topS - reachS / 2, topS + reachS});
    const TimeSpan opening{core.startS, core.startS + openingS};
    const float riseDb = topDb - meanDb(tracks, opening);
    if (attack->lengthS() > 2 * openingS && riseDb < fullLevelDb) {
        const descriptors::Attack first = attackIn(tracks, opening).value_or(*attack);
        return {static_cast<float>(first.lengthS())};
    }
    const double footS = span.startS + attack->startS;
    const double leadS = std::max(footS - coreOf(tracks, core, leadRangeDb).startS, 0.0);
    // A spike near the top of a swell is not the attack, as the ear integrates energy over time.
    const float heardDb =
        meanDb(tracks, {topS - reachS / 2, topS + std::max(reachS, integrationS)});
    const bool isOnSwell = leadS > openingS && riseDb > swellDb &&
                           meanDb(tracks, {footS - openingS, footS}) > heardDb - swellDb;
    const double attackS = attack->lengthS() + (isOnSwell ? leadS : 0);
    // Any sound before the attack reduces its clarity.
    const double earliness = isOnSwell ? 0.5 : 1 / (1 + leadS / (attackS + openingS / 3));
    // A quick attack stands out by what follows it, and a slow one by rising evenly from far below.
    float contrast = saturated(topDb - meanDb(tracks, {std::midpoint(topS, core.endS), core.endS}),
                               plainContrastDb);
    if (attackS > openingS) {
        const Arc rise = fitRise(relativeDb(
            dsp::sliceMeans(descriptors::fineCurve(tracks, {core.startS, topS}), 16), -45));
        contrast = rise.fit * rise.fit * saturated(rise.rise, plainContrastDb);
    }
    return {static_cast<float>(attackS), static_cast<float>(earliness) * std::max(contrast, 0.0F)};
}

} // namespace sonomorph::morphology
