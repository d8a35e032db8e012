#include "core/analysis/GivenEvents.h"

#include "core/base/text/Ascii.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph::analysis {
namespace {

/// Markers are set by eye, so a marker also applies to a sound that starts this much before it.
constexpr double markerSlackS = 0.1;
constexpr double shortestMarkedS = 0.02;

/// The end of the take that starts at a point marker. `within` runs from there to the next marker.
/// Sounds that start after `lastJoinS` are not joined to the take.
double endOfMarked(TimeSpan within, double lastJoinS, std::span<const TimeSpan> found) {
    double endS = within.startS;
    for (const TimeSpan event : found) {
        const bool isFirst = endS <= within.startS + markerSlackS;
        if (event.startS >=
            (isFirst ? within.endS : std::min(lastJoinS, within.endS)) - markerSlackS) {
            break;
        }
        endS = std::max(endS, std::min(event.endS, within.endS));
    }
    return endS;
}

} // namespace

bool isLoop(const metadata::Marker& marker) {
    return text::lowerAscii(marker.label).find("loop") != std::string::npos;
}

std::vector<TimeSpan> markedTakes(std::span<const metadata::Marker> markers, double originS,
                                  double durationS, std::span<const TimeSpan> found) {
    // In a shorter sound, a lone point marker is a sync point and not the start of a take.
    constexpr double shortestWithLonePointS = 5;
    if (found.empty()) {
        return {};
    }
    const TimeSpan all{found.front().startS, found.back().endS};
    std::vector<TimeSpan> marks;
    for (const metadata::Marker& marker : markers) {
        const TimeSpan mark{marker.startS - originS, marker.endS - originS};
        const bool isAroundAll = mark.startS <= all.startS + markerSlackS &&
                                 mark.endS >= all.endS - markerSlackS && mark.lengthS() > 0;
        if (!isLoop(marker) && !isAroundAll && mark.endS >= 0 && mark.startS < durationS) {
            marks.push_back({std::max(mark.startS, 0.0), std::min(mark.endS, durationS)});
        }
    }
    std::ranges::sort(marks, {}, [](TimeSpan mark) { return std::pair(mark.startS, -mark.endS); });
    marks.erase(std::ranges::unique(marks).begin(), marks.end());

    std::vector<TimeSpan> takes;
    double regionEndS = 0;
    double longestS = 0;
    for (std::size_t index = 0; index < marks.size(); ++index) {
        TimeSpan take = marks[index];
        while (!found.empty() && found.front().endS < take.startS) {
            found = found.subspan(1);
        }
        if (take.lengthS() > 0) {
            regionEndS = std::max(regionEndS, take.endS);
        } else if (take.startS >= regionEndS &&
                   (marks.size() > 1 || all.lengthS() >= shortestWithLonePointS)) {
            const bool isLast = index + 1 == marks.size();
            const double nextS = isLast ? durationS : marks[index + 1].startS;
            // The last take is no longer than the others, so that unmarked ones after it stay
            // apart.
            take.endS =
                endOfMarked({take.startS, nextS}, isLast ? take.startS + longestS : nextS, found);
        }
        if (take.lengthS() >= shortestMarkedS) {
            takes.push_back(take);
            longestS = std::max(longestS, take.lengthS());
        }
    }
    return takes;
}

void makeRoomFor(std::span<const TimeSpan> given, const descriptors::Tracks& tracks,
                 std::vector<Event>& events) {
    constexpr float faintestRestDb = -30;
    if (given.empty()) {
        return;
    }
    // A running maximum of the ends is sorted, so binary search finds the first possible overlap.
    std::vector<double> latestEndsS;
    for (const TimeSpan span : given) {
        latestEndsS.push_back(latestEndsS.empty() ? span.endS
                                                  : std::max(latestEndsS.back(), span.endS));
    }
    std::vector<Event> kept;
    for (const Event& event : events) {
        const float peak = dsp::peakOf(descriptors::fineCurve(tracks, event.span));
        const auto keepRest = [&](TimeSpan rest) {
            if (rest == event.span ||
                (event.role != Role::Inside && rest.lengthS() > markerSlackS &&
                 dsp::peakOf(descriptors::fineCurve(tracks, rest)) >
                     peak * dsp::dbToPower(faintestRestDb))) {
                kept.push_back({rest, event.role});
            }
        };
        TimeSpan rest = event.span;
        const auto before =
            std::ranges::upper_bound(latestEndsS, rest.startS) - latestEndsS.begin();
        for (const TimeSpan span : given.subspan(static_cast<std::size_t>(before))) {
            if (span.startS >= rest.endS) {
                break;
            }
            const bool liesWithin = event.role == Role::Stretch && span.startS > rest.startS &&
                                    span.endS < rest.endS && span.lengthS() <= longestInsideS;
            if (span.endS > rest.startS && !liesWithin) {
                keepRest({rest.startS, span.startS});
                rest.startS = span.endS;
            }
        }
        keepRest(rest);
    }
    events = std::move(kept);
}

} // namespace sonomorph::analysis
