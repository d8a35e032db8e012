#include "db/library/Splits.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

constexpr double shortestFixedEventS = 0.01;

/// As an export words it, so that it is the same after an import.
SetFixedEvent fixing(const SoundDetails& sound, double startS, double endS) {
    return {sound.sound, {std::round(startS * 1e4) / 1e4, std::round(endS * 1e4) / 1e4}};
}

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
    return Edit{fixing(sound, shortest->startS, timeS), fixing(sound, timeS, shortest->endS)};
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
    return Edit{
        fixing(sound, spans.front().startS, std::ranges::max(spans, {}, &TimeSpan::endS).endS)};
}

Edit resetSplitting(const SoundDetails& sound) {
    Edit edit{SetFineness{sound.sound, 0}};
    for (const TimeSpan span : sound.splitting.fixedEvents) {
        edit.emplace_back(SetFixedEvent{sound.sound, span, false});
    }
    return edit;
}

std::vector<SoundId> soundsResplitBy(const Edit& edit) {
    std::vector<SoundId> sounds;
    for (const Change& change : edit) {
        if (const auto* fineness = std::get_if<SetFineness>(&change)) {
            sounds.push_back(fineness->sound);
        } else if (const auto* event = std::get_if<SetFixedEvent>(&change)) {
            sounds.push_back(event->sound);
        }
    }
    std::ranges::sort(sounds);
    sounds.erase(std::ranges::unique(sounds).begin(), sounds.end());
    return sounds;
}

} // namespace sonomorph::db
