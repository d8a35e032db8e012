#include "core/media/metadata/MarkerCollector.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"
#include "core/media/metadata/RawText.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::metadata {
namespace {

/// The seconds of a time such as "1:02:03.5"; NaN if it is invalid.
double clockSeconds(std::string_view clock) {
    double seconds = 0;
    for (const std::string_view piece : text::split(clock, ':')) {
        seconds = 60 * seconds + text::parseNumber(piece).value_or(NAN);
    }
    return seconds;
}

bool isChapterTime(std::string_view key) {
    constexpr std::string_view lead = "chapter";
    return key.starts_with(lead) && text::parseWhole(key.substr(lead.size()));
}

} // namespace

void MarkerCollector::add(MarkerOrigin origin, double startS, double endS, std::string_view label) {
    addEntry(origin, {{startS, endS, std::string(rawText(label, mostLabelBytes))}});
}

void MarkerCollector::addFrames(MarkerOrigin origin, double start, double end,
                                std::string_view label) {
    addEntry(origin, {{start, end, std::string(rawText(label, mostLabelBytes))}, true});
}

void MarkerCollector::addEntry(MarkerOrigin origin, Entry entry) {
    const Marker& marker = entry.marker;
    if (marker.startS >= 0 && marker.endS >= marker.startS && std::isfinite(marker.endS)) {
        if (entries_[origin].size() < mostMarkers) {
            entries_[origin].push_back(std::move(entry));
        } else {
            cutShort_.insert(origin);
        }
    }
}

bool MarkerCollector::addTag(std::string_view name, std::string_view value) {
    std::string key = text::lowerAscii(name.substr(0, 32));
    std::erase_if(key, [](char each) { return each == '_' || each == '-' || each == ' '; });
    if (key == "cuesheet") {
        addCueSheet(value);
        return true;
    }
    const bool isChapter = isChapterTime(key) ||
                           (key.ends_with("name") && isChapterTime(key.substr(0, key.size() - 4)));
    if (!isChapter && key != "loopstart" && key != "loopend" && key != "looplength") {
        return false;
    }
    // A chapter is a time and a name, and a loop has three tags at most.
    if (!isChapter || tags_.size() < 2 * mostMarkers + 3) {
        tags_.emplace(key, rawText(value, mostLabelBytes));
    } else {
        cutShort_.insert(MarkerOrigin::Chapters);
    }
    return true;
}

void MarkerCollector::addCueSheet(std::string_view sheet) {
    constexpr double cueFramesPerS = 75;
    constexpr std::size_t mostSheetBytes = 1'000'000;
    if (sheet.find("INDEX 01 ", mostSheetBytes) != std::string_view::npos) {
        cutShort_.insert(MarkerOrigin::CueText);
    }
    std::string_view title;
    for (std::string_view line : text::split(sheet.substr(0, mostSheetBytes), '\n')) {
        line = text::trimmed(line);
        if (line.starts_with("TRACK ")) {
            title = {};
        } else if (line.starts_with("TITLE ")) {
            title = text::trimmed(line.substr(6));
            if (title.size() >= 2 && title.starts_with('"') && title.ends_with('"')) {
                title = title.substr(1, title.size() - 2);
            }
        } else if (line.starts_with("INDEX 01 ") && line.find(':') != std::string_view::npos) {
            const std::size_t last = line.rfind(':');
            const double startS =
                clockSeconds(line.substr(9, last - 9)) +
                text::parseNumber(line.substr(last + 1)).value_or(NAN) / cueFramesPerS;
            add(MarkerOrigin::CueText, startS, startS, title);
        }
    }
}

void MarkerCollector::addFromTags() {
    const auto valueOf = [this](const std::string& key) -> std::string_view {
        const auto found = tags_.find(key);
        return found == tags_.end() ? std::string_view() : found->second;
    };
    for (const auto& [key, value] : tags_) {
        if (isChapterTime(key)) {
            add(MarkerOrigin::Chapters, clockSeconds(value), clockSeconds(value),
                valueOf(key + "name"));
        }
    }
    // Whole numbers count frames; some game engines also accept clock times.
    const std::string_view start = valueOf("loopstart");
    const std::string_view end = valueOf("loopend");
    const std::string_view length = valueOf("looplength");
    const bool isTime =
        (std::string(start).append(end).append(length)).find_first_of(":.") != std::string::npos;
    const double from = start.empty() ? 0 : clockSeconds(start);
    const double to = length.empty() ? clockSeconds(end) : from + clockSeconds(length);
    // With no end, the loop runs to the end of the sound, and its start alone is marked.
    if ((!start.empty() || to > 0) && !has(MarkerOrigin::Loop)) {
        addEntry(MarkerOrigin::Loop, {{from, to > from ? to : from, "Loop"}, !isTime});
    }
}

std::vector<Marker> MarkerCollector::markers(const std::function<int()>& sampleRateHz,
                                             int codePage) const {
    MarkerCollector whole = *this;
    whole.addFromTags();
    std::optional<int> rateHz;
    std::vector<Marker> markers;
    for (const auto& [origin, entries] : whole.entries_) {
        if (origin != MarkerOrigin::Loop && !markers.empty()) {
            continue;
        }
        for (const auto& [marker, countsFrames] : entries) {
            if (countsFrames && !rateHz) {
                rateHz = sampleRateHz();
            }
            if (const int perS = countsFrames ? *rateHz : 1; perS > 0) {
                markers.push_back({marker.startS / perS, marker.endS / perS, marker.label});
            }
        }
    }
    std::vector<std::string*> labels(markers.size());
    std::ranges::transform(markers, labels.begin(), [](Marker& marker) { return &marker.label; });
    cleanTexts(labels, codePage, mostLabelBytes);
    std::ranges::stable_sort(markers, {}, &Marker::startS);
    return markers;
}

bool MarkerCollector::leavesSomeOut() const {
    MarkerCollector whole = *this;
    whole.addFromTags();
    return whole.cutShort_.contains(MarkerOrigin::Loop) ||
           (!whole.entries_.empty() && whole.cutShort_.contains(whole.entries_.begin()->first));
}

} // namespace sonomorph::metadata
