#include "db/engine/history/MovedSpans.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

TimeSpan commonOf(TimeSpan one, TimeSpan other) {
    return {std::max(one.startS, other.startS), std::min(one.endS, other.endS)};
}

} // namespace

std::optional<duplicates::Segment> keptOf(const duplicates::Alignment& alignment, TimeSpan event) {
    constexpr double onsetSlackS = 0.02;
    // Cuts are only about this accurate, so anything shorter may be a sliver of a deleted event.
    constexpr double shortestOnsetS = 0.15;
    std::optional<duplicates::Segment> best;
    for (const duplicates::Segment& segment : alignment.segments) {
        const TimeSpan kept = commonOf(segment.span, event);
        const bool hasOnset =
            kept.startS <= event.startS + onsetSlackS && kept.lengthS() >= shortestOnsetS;
        if ((hasOnset || 2 * kept.lengthS() >= event.lengthS()) &&
            (!best || kept.lengthS() > best->span.lengthS())) {
            best = {kept, segment.shiftS};
        }
    }
    return best;
}

std::optional<std::size_t> eventAt(std::span<const TimeSpan> events, TimeSpan span) {
    std::optional<std::size_t> best;
    double bestShare = 0;
    for (std::size_t place = 0; place < events.size(); ++place) {
        const TimeSpan event = events[place];
        const double commonS = overlapS(event, span);
        // Intersection over union. The 1 ms makes a zero-length span pick the shortest event.
        const double share = (commonS + 1e-3) / (event.lengthS() + span.lengthS() - commonS + 1e-3);
        if (2 * commonS >= std::min(event.lengthS(), span.lengthS()) && share > bestShare) {
            best = place;
            bestShare = share;
        }
    }
    return best;
}

double keptLengthS(const duplicates::Alignment& alignment) {
    double lengthS = 0;
    for (const duplicates::Segment& segment : alignment.segments) {
        lengthS += segment.span.lengthS();
    }
    return lengthS;
}

bool isMostOf(const duplicates::Alignment& alignment, std::span<const TimeSpan> parts) {
    return !parts.empty() && 2 * keptLengthS(alignment) >= parts.front().lengthS();
}

bool keepAlike(const duplicates::Alignment& one, const duplicates::Alignment& other) {
    double commonS = 0;
    for (const duplicates::Segment& segment : one.segments) {
        for (const duplicates::Segment& others : other.segments) {
            commonS += std::max(overlapS(segment.span, others.span), 0.0);
        }
    }
    return 2 * commonS >= keptLengthS(one);
}

duplicates::Alignment chained(const duplicates::Alignment& first,
                              const duplicates::Alignment& second) {
    duplicates::Alignment both;
    for (const auto& [span, shiftS] : first.segments) {
        for (const duplicates::Segment& next : second.segments) {
            const TimeSpan kept =
                commonOf(span, {next.span.startS - shiftS, next.span.endS - shiftS});
            if (kept.lengthS() > 0) {
                both.segments.push_back({kept, shiftS + next.shiftS});
            }
        }
    }
    return both;
}

} // namespace sonomorph::db
