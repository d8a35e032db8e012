#include "core/analysis/morphology/Takes.h"

#include "core/analysis/morphology/BandCurves.h"
#include "core/analysis/morphology/Events.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Onsets.h"
#include "core/analysis/morphology/Pieces.h"
#include "core/analysis/morphology/Splitting.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr float takeRiseDb = 8;
constexpr std::size_t takeSmoothingSteps = 7;
constexpr PieceDemands takeDemands{0.27, 1, 0.3F, -22};
constexpr PieceDemands finerDemands{0.12, 0.3F, 0, -30};
constexpr std::size_t clickSmoothingSteps = 1;
constexpr PieceDemands clickDemands{0.025, 0.01F, 0, -35};

/// At one step coarser than the default, events that are closer than this are joined.
constexpr double coarseGapS = 1;

/// This much on either side of the sound is included, to measure the floor.
constexpr double surroundingsS = 0.3;

/// What takes are compared by.
struct TakeOutline {
    BandValues spectrumDb{}; ///< against the strongest band
    float lengthLog2S = 0;
};

TakeOutline outlineOf(const descriptors::Tracks& tracks, const Piece& piece) {
    constexpr float bodyDb = 15;
    constexpr double shortestBodyS = 0.1;
    constexpr float spectrumRangeDb = 35;
    const TimeSpan body = coreOf(tracks, piece.span, bodyDb);
    BandValues energies{};
    std::ranges::transform(
        bandEnergies(tracks, {body.startS, body.endS + 1 / descriptors::frameRateHz}),
        energies.begin(), [](const std::vector<float>& band) { return dsp::sum(band); });
    TakeOutline outline{{}, static_cast<float>(std::log2(body.lengthS() + shortestBodyS))};
    std::ranges::copy(relativeDb(energies, -spectrumRangeDb), outline.spectrumDb.begin());
    return outline;
}

/// The mean difference between neighbours, of two pieces or more: 1 for 5 dB in the spectrum, or
/// for twice the length. Takes of one sound lie at about 1, and syllables at 2.
float unlikenessOf(const descriptors::Tracks& tracks, std::span<const Piece> pieces) {
    constexpr float spectrumUnitDb = 5;
    float total = 0;
    TakeOutline before = outlineOf(tracks, pieces.front());
    for (const Piece& piece : pieces.subspan(1)) {
        const TakeOutline outline = outlineOf(tracks, piece);
        total += std::sqrt(dsp::squaredDistance(outline.spectrumDb, before.spectrumDb) /
                           levelBandCount) /
                     spectrumUnitDb +
                 std::abs(outline.lengthLog2S - before.lengthLog2S);
        before = outline;
    }
    return total / static_cast<float>(pieces.size() - 1);
}

/// Whether the valleys are large enough. The fewer and the less alike the pieces are, and the more
/// they sound like speech or music, the larger they must be.
bool isSeries(const LevelCurve& level, std::span<const Piece> pieces, float unlikeness,
              float phrasing) {
    constexpr float pairDbS = 9;
    constexpr float unlikenessDbS = 1.2F;
    constexpr float phrasingDbS = 3;
    constexpr float leastReliefDb = 7;
    std::vector<float> valleys(pieces.size() - 1);
    std::ranges::transform(pieces.subspan(1), valleys.begin(), &Piece::valleyDbS);
    std::vector<float> reliefs(valleys.size());
    std::ranges::transform(pieces.subspan(1), reliefs.begin(),
                           [&](const Piece& piece) { return level.reliefOf(piece); });
    const float fewnessDbS = pairDbS / std::pow(static_cast<float>(valleys.size()), 1.5F);
    return dsp::quantile(reliefs, 0.5F) >= leastReliefDb &&
           dsp::quantile(valleys, 0.5F) >=
               fewnessDbS + unlikenessDbS * unlikeness + phrasingDbS * phrasing;
}

/// The takes of a series, or none.
std::vector<Piece> seriesIn(const descriptors::Tracks& tracks, const LevelCurve& level,
                            std::span<const double> onsets, float phrasing) {
    std::vector<Piece> pieces = level.piecesAt(onsets, takeDemands);
    if (pieces.size() < 2) {
        return {};
    }
    float unlikeness = unlikenessOf(tracks, pieces);
    // Takes in two parts, such as heel and toe, become far more alike if only the larger valleys
    // cut. So try stricter thresholds too.
    constexpr float leastGain = 0.7F;
    for (const float share : {0.5F, 0.75F}) {
        PieceDemands demands = takeDemands;
        demands.valleyShare = share;
        std::vector<Piece> fewer = level.piecesAt(onsets, demands);
        if (fewer.size() >= 3 && fewer.size() < pieces.size()) {
            const float other = unlikenessOf(tracks, fewer);
            if (other < unlikeness - leastGain) {
                pieces = std::move(fewer);
                unlikeness = other;
            }
        }
    }
    return isSeries(level, pieces, unlikeness, phrasing) ? pieces : std::vector<Piece>();
}

/// The starts of the pieces, plus those of events without an onset: swells and faint takes.
std::vector<double> startsOf(std::span<const Piece> pieces, std::span<const TimeSpan> events,
                             const LevelCurve& level) {
    constexpr float faintestEventDb = -28;
    constexpr double shortestSwellS = 0.6;
    constexpr double shortestEventS = 0.15;
    std::vector<double> startsS(pieces.size());
    std::ranges::transform(pieces, startsS.begin(),
                           [](const Piece& piece) { return piece.span.startS; });
    for (const TimeSpan event : events) {
        const auto next = std::ranges::lower_bound(startsS, event.startS - surroundingsS);
        const TimeSpan unclaimed{event.startS,
                                 next == startsS.end() ? event.endS : std::min(*next, event.endS)};
        if (unclaimed.lengthS() >= (unclaimed == event ? shortestEventS : shortestSwellS) &&
            level.peakIn(unclaimed) > faintestEventDb) {
            startsS.insert(next, event.startS);
        }
    }
    return startsS;
}

/// None unless the events, taken together, can be cut into two pieces or more.
std::vector<TimeSpan> cutAtOnsets(const descriptors::Tracks& tracks,
                                  std::span<const TimeSpan> events, TimeSpan room, float phrasing,
                                  int fineness) {
    const TimeSpan all = spanOfAll(events);
    const bool isFinest = fineness >= Splitting::finest;
    if (fineness == 0 && all.lengthS() < takeDemands.spacingS) {
        return {};
    }
    const TimeSpan span{std::max(all.startS - surroundingsS, room.startS),
                        std::min(all.endS + surroundingsS, room.endS)};
    const std::vector<double> onsets =
        isFinest ? findClicks(tracks, span) : findOnsets(tracks, span, takeRiseDb);
    if (onsets.size() < 2) {
        return {};
    }
    const LevelCurve level(tracks, span, isFinest ? clickSmoothingSteps : takeSmoothingSteps);
    const std::vector<Piece> pieces =
        fineness == 0 ? seriesIn(tracks, level, onsets, phrasing)
                      : level.piecesAt(onsets, isFinest ? clickDemands : finerDemands);
    if (pieces.size() < 2) {
        return {};
    }
    const std::vector<double> startsS = startsOf(pieces, events, level);
    std::vector<TimeSpan> takes;
    for (std::size_t index = 0; index < startsS.size(); ++index) {
        const TimeSpan piece{startsS[index],
                             index + 1 < startsS.size() ? startsS[index + 1] : all.endS};
        if (piece.lengthS() > 0) {
            takes.push_back({piece.startS, level.endOfSound(piece)});
        }
    }
    return takes;
}

} // namespace

std::vector<TimeSpan> findTakes(const descriptors::Tracks& tracks, std::span<const TimeSpan> events,
                                float phrasing, int fineness) {
    if (events.empty() || fineness < 0) {
        return joinedWithin(events, fineness <= Splitting::coarsest ? INFINITY : coarseGapS);
    }
    std::vector<TimeSpan> takes = cutAtOnsets(tracks, events, tracks.all(), phrasing, fineness);
    if (!takes.empty() || events.size() == 1) {
        return takes.empty() ? std::vector<TimeSpan>{events.front()} : takes;
    }
    // A file of many kinds of sound may still hold a series in one of its events.
    for (std::size_t index = 0; index < events.size(); ++index) {
        const TimeSpan room{takes.empty() ? 0 : takes.back().endS, index + 1 < events.size()
                                                                       ? events[index + 1].startS
                                                                       : tracks.durationS};
        const std::vector<TimeSpan> inner =
            cutAtOnsets(tracks, events.subspan(index, 1), room, phrasing, fineness);
        if (inner.empty()) {
            takes.push_back(events[index]);
        }
        takes.insert(takes.end(), inner.begin(), inner.end());
    }
    return takes;
}

} // namespace sonomorph::morphology
