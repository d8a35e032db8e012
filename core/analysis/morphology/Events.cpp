#include "core/analysis/morphology/Events.h"

#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Scenes.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

/// Levels are judged in steps of 20 ms.
constexpr std::size_t stepLength = 9;
constexpr double stepS = stepLength / descriptors::fineRateHz;
constexpr std::size_t shortestGap = 17;

// In decibels against the loudest step.
constexpr float inaudibleDb = -60;
constexpr float digitalSilenceDb = -95;

constexpr float valleyDb = 35;
constexpr std::size_t valleyReach = 100;

struct Island {
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t onset = 0; ///< where it first comes within 10 dB of its peak
    float peakDb = 0;
};

struct Floor {
    float levelDb = digitalSilenceDb;
    float ceilingDb = digitalSilenceDb; ///< the upper limit of its fluctuation
};

/// A noise floor is a low level at which the sound stays, whereas a fade only passes through it.
Floor findFloor(std::span<const float> powers, std::span<const float> levels) {
    const std::vector<float> smoothed = dsp::movingMean(powers, 2);
    const std::vector<float> slow = relativeDb(smoothed, -200);
    const float offsetDb = dsp::powerToDb(dsp::peakOf(smoothed) / dsp::peakOf(powers));
    std::vector<float> heard;
    for (std::size_t step = 2; step + 2 < slow.size(); ++step) {
        if (std::ranges::min(levels.subspan(step - 2, 5)) > digitalSilenceDb) {
            heard.push_back(slow[step] + offsetDb);
        }
    }
    if (heard.size() < 8) {
        return {};
    }
    const float lowDb = dsp::quantile(heard, 0.05F);
    std::vector<float> dwelling;
    std::ranges::copy_if(heard, std::back_inserter(dwelling),
                         [=](float db) { return db < lowDb + 4; });
    const std::ptrdiff_t passing =
        std::ranges::count_if(heard, [=](float db) { return db >= lowDb + 5 && db < lowDb + 13; });
    if (dwelling.size() < 8 || 2 * std::ssize(dwelling) < 3 * passing) {
        return {};
    }
    // A floor that holds much of the energy is the sound itself, like rain with drops or a fire.
    // But sustained takes well above it remain takes, however long the room tone lasts.
    const float floorDb = dsp::quantile(dwelling, 0.5F);
    const float floorEnergy =
        dsp::dbToPower(floorDb) * dsp::peakOf(powers) * static_cast<float>(heard.size());
    const float lastingDb =
        dsp::powerToDb(dsp::peakOf(dsp::movingMean(powers, 7)) / dsp::peakOf(powers));
    if (floorDb > -15 || (floorEnergy > 0.2F * dsp::sum(powers) && lastingDb < floorDb + 14)) {
        return {};
    }
    return {floorDb, floorDb + 4 + 2 * dsp::deviationOf(dwelling)};
}

/// The level that each step must exceed to count as sound.
std::vector<float> thresholdsFor(std::span<const float> levels, const Floor& floor) {
    std::vector<float> padded(levels.size() + 2 * valleyReach, digitalSilenceDb);
    std::ranges::copy(levels, padded.begin() + valleyReach);
    const std::vector<float> around = dsp::movingMaximum(padded, valleyReach);
    std::vector<float> thresholds(levels.size());
    for (std::size_t step = 0; step < levels.size(); ++step) {
        const float lowerSideDb = std::min(around[step], around[step + 2 * valleyReach]);
        // Both sides include the step itself, so this never cuts into a lone rise or fall.
        thresholds[step] = std::max({floor.ceilingDb, inaudibleDb, lowerSideDb - valleyDb});
    }
    return thresholds;
}

std::vector<Island> findIslands(std::span<const float> levels, const Floor& floor) {
    const std::vector<float> thresholds = thresholdsFor(levels, floor);
    const float faintestDb = std::max(floor.ceilingDb + 4, -45.0F);
    std::vector<Island> islands;
    for (std::size_t first = 0, end = 0; first < levels.size(); first = end + 1) {
        for (end = first; end < levels.size() && levels[end] > thresholds[end];) {
            ++end;
        }
        const float peakDb =
            end > first ? std::ranges::max(levels.subspan(first, end - first)) : digitalSilenceDb;
        if (peakDb < std::min(faintestDb, 0.0F)) {
            continue;
        }
        if (islands.empty() || first >= islands.back().end + shortestGap) {
            islands.push_back({first, end, first, peakDb});
        }
        islands.back().end = end;
        islands.back().peakDb = std::max(islands.back().peakDb, peakDb);
    }
    for (Island& island : islands) {
        while (levels[island.onset] < island.peakDb - 10) {
            ++island.onset;
        }
    }
    return islands;
}

/// Drops the clicks and rustles between takes: islands that are brief, faint, and have under a
/// thousandth of the energy of the strongest island.
void dropCrumbs(std::vector<Island>& islands, std::span<const float> powers) {
    const auto energyOf = [&](const Island& island) -> float {
        return dsp::sum(powers.subspan(island.first, island.end - island.first));
    };
    float strongest = 0;
    for (const Island& island : islands) {
        strongest = std::max(strongest, energyOf(island));
    }
    std::erase_if(islands, [&](const Island& island) {
        return island.peakDb < -25 && island.end - island.first < 5 &&
               energyOf(island) < 1e-3F * strongest;
    });
}

/// How many islands at the front form an evenly spaced train. Single beats may be missing.
std::size_t trainLength(std::span<const Island> islands) {
    constexpr double slowestBeatS = 1.2;
    constexpr double slowestLongBeatS = 1.6;
    constexpr double longestRestS = 0.6;
    if (islands.size() < 4) {
        return 0;
    }
    const auto beatAt = [&](std::size_t index) -> float {
        return static_cast<float>(
            static_cast<double>(islands[index].onset - islands[index - 1].onset) * stepS);
    };
    const float beatS = dsp::quantile({beatAt(1), beatAt(2), beatAt(3)}, 0.5F);
    const double restS = static_cast<double>(islands[2].first - islands[1].end) * stepS;
    if (beatS > (restS < longestRestS ? slowestLongBeatS : slowestBeatS)) {
        return 0;
    }
    std::size_t count = 1;
    for (; count < islands.size(); ++count) {
        const float beats = beatAt(count) / beatS;
        if (std::abs(beats - 1) > 0.3F && (std::abs(beats - 2) > 0.1F || beatS > 0.7F)) {
            break;
        }
    }
    return count >= 4 ? count : 0;
}

std::vector<Island> joinTrains(std::span<const Island> islands) {
    std::vector<Island> joined;
    while (!islands.empty()) {
        const std::size_t count = std::max<std::size_t>(trainLength(islands), 1);
        joined.push_back(islands.front());
        joined.back().end = islands[count - 1].end;
        islands = islands.subspan(count);
    }
    return joined;
}

} // namespace

std::vector<TimeSpan> findEvents(const descriptors::Tracks& tracks) {
    const std::vector<float> fine = descriptors::fineCurve(tracks, tracks.all());
    std::vector<float> powers((fine.size() + stepLength - 1) / stepLength);
    for (std::size_t step = 0; step < fine.size(); ++step) {
        powers[step / stepLength] += fine[step] / stepLength;
    }
    if (!(dsp::peakOf(powers) > silentPower)) {
        return {};
    }
    const std::vector<float> levels = relativeDb(powers, -200);
    const Floor floor = findFloor(powers, levels);
    std::vector<Island> islands = findIslands(levels, floor);
    dropCrumbs(islands, powers);

    std::vector<TimeSpan> events;
    const float edgeDb = std::max(floor.ceilingDb, inaudibleDb);
    const float edge = dsp::dbToPower(edgeDb) * dsp::peakOf(powers);
    for (const Island& island : joinTrains(islands)) {
        // Refine the edges on the fine grid: widen by one step, then shrink to the sound itself.
        std::size_t first = (std::max<std::size_t>(island.first, 1) - 1) * stepLength;
        std::size_t end = std::min((island.end + 1) * stepLength, fine.size());
        while (first + 1 < end && fine[first] <= edge) {
            ++first;
        }
        while (end > first + 1 && fine[end - 1] <= edge) {
            --end;
        }
        const TimeSpan span = fineStretch(tracks.all(), first, end);
        const double endS = end == fine.size() ? tracks.durationS : span.endS;
        std::ranges::copy(splitIntoScenes(tracks, {span.startS, endS}), std::back_inserter(events));
    }
    return events;
}

std::vector<TimeSpan> joinedWithin(std::span<const TimeSpan> events, double gapS) {
    std::vector<TimeSpan> joined;
    for (const TimeSpan event : events) {
        if (joined.empty() || event.startS - joined.back().endS >= gapS) {
            joined.push_back(event);
        }
        joined.back().endS = event.endS;
    }
    return joined;
}

} // namespace sonomorph::morphology
