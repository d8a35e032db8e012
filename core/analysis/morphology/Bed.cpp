#include "core/analysis/morphology/Bed.h"

#include "core/analysis/morphology/Events.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph::morphology {
namespace {

constexpr double shortestBedS = 10;
/// From this length on, a bed need not have a steady level.
constexpr double longBedS = 20;
constexpr double bedBlockS = 0.2;

/// The mean power in each block of `span`.
std::vector<float> blockPowers(const descriptors::Tracks& tracks, TimeSpan span) {
    return dsp::sliceMeans(descriptors::fineCurve(tracks, span),
                           static_cast<std::size_t>(span.lengthS() / bedBlockS));
}

/// Copies the entries of `frames` from `shift` frames later.
template <class Entry>
void copyWithin(std::vector<Entry>& track, double rateHz, std::pair<long, long> frames,
                long shift) {
    const long perFrame = std::lround(rateHz / descriptors::frameRateHz);
    const long end = std::min(frames.second * perFrame,
                              static_cast<long>(track.size()) - std::max(shift * perFrame, 0L));
    const long first = frames.first * perFrame;
    if (first < end) {
        std::copy_n(track.begin() + first + shift * perFrame, end - first, track.begin() + first);
    }
}

} // namespace

std::optional<TimeSpan> bedUnder(const descriptors::Tracks& tracks,
                                 std::span<const TimeSpan> events) {
    constexpr float faintestBedDbfs = -70;
    // The further the floor lies below the events, the fewer they must be.
    constexpr double sparseShare = 0.15;
    constexpr float closeDb = 18;
    constexpr float nearDb = 30;
    constexpr double rareEveryS = 30;
    constexpr float farDb = 50;
    constexpr float fadedDb = 20;
    if (tracks.durationS < shortestBedS) {
        return std::nullopt;
    }
    const std::vector<float> powers = blockPowers(tracks, tracks.all());
    const double blockS = tracks.durationS / static_cast<double>(powers.size());
    std::vector<float> between;
    std::vector<float> within;
    auto event = events.begin();
    for (std::size_t block = 0; block < powers.size(); ++block) {
        const double startS = static_cast<double>(block) * blockS;
        while (event != events.end() && event->endS <= startS) {
            ++event;
        }
        (event != events.end() && event->startS < startS + blockS ? within : between)
            .push_back(powers[block]);
    }
    if (within.empty() || static_cast<double>(between.size()) * blockS < shortestBedS) {
        return std::nullopt;
    }
    const float floor = dsp::quantile(between, 0.5F);
    if (floor < dsp::dbToPower(faintestBedDbfs)) {
        return std::nullopt;
    }
    const float belowDb = dsp::powerToDb(dsp::meanOf(within) / floor);
    const bool outweighs = dsp::sum(between) >= dsp::sum(within) / 2 ||
                           (tracks.durationS >= longBedS && belowDb < closeDb);
    const bool isSparse =
        tracks.durationS >= longBedS && belowDb < nearDb &&
        static_cast<double>(within.size()) < sparseShare * static_cast<double>(powers.size());
    const bool isRare =
        belowDb < farDb && static_cast<double>(between.size()) * blockS >=
                               rareEveryS * static_cast<double>(passagesOf(events).size());
    if (!outweighs && !isSparse && !isRare) {
        return std::nullopt;
    }
    const std::span<const float> heard =
        dsp::stretchAbove(powers, floor * dsp::dbToPower(-fadedDb) / dsp::peakOf(powers));
    const double startS = static_cast<double>(heard.data() - powers.data()) * blockS;
    return TimeSpan{startS, &heard.back() == &powers.back()
                                ? tracks.durationS
                                : startS + static_cast<double>(heard.size()) * blockS};
}

bool isBed(const descriptors::Tracks& tracks, TimeSpan passage, float phrasing) {
    constexpr float steadyRangeDb = 10;
    // A drone or a machine can pass for music, but speech and tunes are seldom this even.
    constexpr float droneRangeDb = 4;
    constexpr float surePhrasing = 0.8F;
    // Mastered music can be as even as a drone, but is classified with near certainty.
    constexpr float certainPhrasing = 0.99F;
    if (passage.lengthS() < shortestBedS || phrasing >= certainPhrasing) {
        return false;
    }
    const std::vector<float> powers = blockPowers(tracks, passage);
    const float rangeDb =
        dsp::powerToDb(dsp::quantile(powers, 0.8F) / std::max(dsp::quantile(powers, 0.2F), 1e-30F));
    return phrasing >= surePhrasing ? rangeDb < droneRangeDb
                                    : rangeDb < steadyRangeDb || passage.lengthS() >= longBedS;
}

bool seriesLiesOnBed(const descriptors::Tracks& tracks, TimeSpan passage,
                     std::span<const TimeSpan> takes, std::optional<float> periodS) {
    constexpr float slowestBeatS = 3;
    const float deepestFloorDb = periodS && *periodS < slowestBeatS ? 12 : 21;
    constexpr float dwellingDb = 6;
    constexpr double seldomEveryS = 4;
    if (passage.lengthS() < longBedS) {
        return false;
    }
    const std::vector<float> powers = blockPowers(tracks, passage);
    const float floor = dsp::quantile(powers, 0.2F);
    const std::ptrdiff_t count = std::ranges::count_if(takes, [=](TimeSpan take) {
        return take.endS > passage.startS && take.startS < passage.endS;
    });
    return dsp::meanOf(powers) < floor * dsp::dbToPower(deepestFloorDb) &&
           (dsp::quantile(powers, 0.5F) < floor * dsp::dbToPower(dwellingDb) ||
            passage.lengthS() > seldomEveryS * static_cast<double>(count));
}

void coverWithBed(Recording& recording, TimeSpan span, TimeSpan bed) {
    // A sound starts a little before it stands out, and dies away for longer.
    constexpr double beforeS = 0.06;
    constexpr double afterS = 0.2;
    const auto frameAt = [](double timeS) -> long {
        return std::lround(timeS * descriptors::frameRateHz);
    };
    const long first = frameAt(std::max(span.startS - beforeS, bed.startS));
    const long end = frameAt(std::min(span.endS + afterS, bed.endS));
    const long shift = first - (end - first) >= frameAt(bed.startS) ? first - end : end - first;
    if (end + shift > frameAt(bed.endS)) {
        return;
    }
    descriptors::Tracks& tracks = recording.tracks;
    copyWithin(tracks.frames, descriptors::frameRateHz, {first, end}, shift);
    copyWithin(tracks.stereo, descriptors::frameRateHz, {first, end}, shift);
    copyWithin(tracks.fine, descriptors::fineRateHz, {first, end}, shift);
    copyWithin(tracks.power, descriptors::powerRateHz, {first, end}, shift);
    const auto timeOf = [](long frame) -> double {
        return static_cast<double>(frame) / descriptors::frameRateHz;
    };
    recording.audio.substitute({timeOf(first), timeOf(end)}, timeOf(shift));
}

} // namespace sonomorph::morphology
