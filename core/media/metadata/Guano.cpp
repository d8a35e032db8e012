#include "core/base/text/Ascii.h"
#include "core/media/metadata/TagReaders.h"

#include <algorithm>
#include <array>
#include <string>

namespace sonomorph::metadata {
namespace {

/// Our name for a GUANO field; empty for the recorder's settings, readings and private fields.
std::string_view guanoField(std::string_view name) {
    constexpr auto names = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"species manual id", "species"},
        {"species auto id", "species"},
        {"note", "notes"},
        {"tags", "keywords"},
        {"timestamp", "date"},
        {"site name", "location"},
        {"loc position", "coordinates"},
        {"make", "recorder"},
        {"model", "recorder"},
        {"te", "time_expansion"},
    });
    for (const auto& [theirs, ours] : names) {
        if (theirs == name) {
            return ours;
        }
    }
    return name.starts_with("user|") ? name.substr(5) : "";
}

} // namespace

void readGuano(std::string_view chunk, FieldCollector& fields) {
    constexpr std::size_t mostGuanoBytes = 1'000'000;
    for (const std::string_view line : text::split(chunk.substr(0, mostGuanoBytes), '\n')) {
        const std::size_t colon = line.find(':');
        const std::string key = text::lowerAscii(text::trimmed(line.substr(0, colon)));
        const std::string_view name = guanoField(key);
        if (colon == std::string_view::npos || name.empty()) {
            continue;
        }
        // A line break within a value is written as a backslash and an n.
        std::string value(text::trimmed(line.substr(colon + 1)));
        for (std::size_t at = 0; (at = value.find("\\n", at)) != std::string::npos;) {
            value.replace(at, 2, "  ");
        }
        fields.add(FieldOrigin::Tags, name, name == "date" ? value.substr(0, 10) : value);
    }
}

} // namespace sonomorph::metadata
