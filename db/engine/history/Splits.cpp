#include "db/engine/history/Splits.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr double shortestFixedEventS = 0.01;

} // namespace

Result<Edit> splitAt(const SoundDetails& sound, double timeS) {
    std::optional<TimeSpan> shortest;
    for (const analysis::Part& event : sound.analysis.events) {
        const TimeSpan span = event.span;
        if (timeS >= span.startS + shortestFixedEventS &&
            timeS <= span.endS - shortestFixedEventS &&
            (!shortest || span.lengthS() < shortest->lengthS())) {
            shortest = span;
        }
    }
    if (!shortest) {
        return Failure{"there is nothing to split at that time; choose one inside an event"};
    }
    return Edit{SetFixedEvent{sound.sound, {shortest->startS, timeS}},
                SetFixedEvent{sound.sound, {timeS, shortest->endS}}};
}

Result<Edit> joinWithin(const SoundDetails& sound, TimeSpan region) {
    std::vector<TimeSpan> spans;
    for (const analysis::Part& event : sound.analysis.events) {
        const bool holdsRegion =
            event.span.startS <= region.startS && event.span.endS >= region.endS;
        if (event.span.startS < region.endS && region.startS < event.span.endS && !holdsRegion) {
            spans.push_back(event.span);
        }
    }
    if (spans.size() < 2) {
        return Failure{"there is nothing to join; choose a region that touches two events or more"};
    }
    return Edit{SetFixedEvent{
        sound.sound, {spans.front().startS, std::ranges::max(spans, {}, &TimeSpan::endS).endS}}};
}

Edit resetSplitting(const SoundDetails& sound) {
    Edit edit{SetFineness{sound.sound, 0}};
    for (const TimeSpan span : sound.splitting.fixedEvents) {
        edit.emplace_back(SetFixedEvent{sound.sound, span, false});
    }
    return edit;
}

} // namespace sonomorph::db
