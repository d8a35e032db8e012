#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"
#include "core/media/metadata/RawText.h"
#include "core/media/metadata/RiffLists.h"
#include "core/media/metadata/TagReaders.h"

#include <map>

namespace sonomorph::metadata {
namespace {

/// More than the collector keeps, so that it notices an overflow even if some records are invalid.
constexpr std::uint64_t mostRecords = 2 * mostMarkers;

void readCues(const decoding::ChunkFile& file, MarkerCollector& markers) {
    const auto number = [&file](std::string_view bytes, std::uint64_t offset) {
        return decoding::numberAt(bytes, offset, 4, file.order);
    };
    const std::string cues = file.read("cue ", 4 + 24 * mostRecords);
    std::map<std::uint64_t, Marker> byId;
    for (std::uint64_t index = 0; index < number(cues, 0) && 28 + 24 * index <= cues.size();
         ++index) {
        const std::string_view cue = decoding::part(cues, 4 + 24 * index);
        // Writers fill in the sample offset, the play position, or both.
        const auto frame = static_cast<double>(number(cue, number(cue, 20) > 0 ? 20 : 4));
        byId[number(cue, 0)] = {frame, frame, {}};
    }
    for (const ListItem& item : listItems(file, "adtl")) {
        const auto found = byId.find(number(item.body, 0));
        if (found == byId.end()) {
            continue;
        }
        Marker& marker = found->second;
        if (item.id == "ltxt") {
            marker.endS = marker.startS + static_cast<double>(number(item.body, 4));
        }
        const std::string text(
            rawText(decoding::part(item.body, item.id == "ltxt" ? 20 : 4), mostLabelBytes));
        if (item.id != "file" && !text.empty() && text != marker.label) {
            std::string label = item.id == "labl" ? text : marker.label;
            label.append(marker.label.empty() ? "" : ": ")
                .append(item.id == "labl" ? marker.label : text);
            marker.label = rawText(label, mostLabelBytes);
        }
    }
    for (const auto& [id, marker] : byId) {
        markers.addFrames(MarkerOrigin::Chunks, marker.startS, marker.endS, marker.label);
    }
}

void readSamplerLoops(const decoding::ChunkFile& file, MarkerCollector& markers) {
    const std::string sampler = file.read("smpl", 36 + 24 * mostRecords);
    const std::uint64_t count = decoding::numberAt(sampler, 28, 4, file.order);
    for (std::uint64_t index = 0; index < count && 48 + 24 * index < sampler.size(); ++index) {
        const std::uint64_t first = decoding::numberAt(sampler, 44 + 24 * index, 4, file.order);
        const std::uint64_t last = decoding::numberAt(sampler, 48 + 24 * index, 4, file.order);
        if (last > first) {
            markers.addFrames(MarkerOrigin::Loop, static_cast<double>(first),
                              static_cast<double>(last + 1), "Loop");
        }
    }
}

void readAiffMarkers(const decoding::ChunkFile& file, MarkerCollector& markers) {
    const std::string bytes = file.read("MARK", decoding::mostTagBytes);
    std::uint64_t count = decoding::bigAt(bytes, 0, 2);
    for (std::string_view rest = decoding::part(bytes, 2); count > 0 && rest.size() >= 7; --count) {
        const auto frame = static_cast<double>(decoding::bigAt(rest, 2, 4));
        const std::uint64_t length = decoding::bigAt(rest, 6, 1);
        markers.addFrames(MarkerOrigin::Chunks, frame, frame, decoding::part(rest, 7, length));
        rest = decoding::part(rest, 8 + length - length % 2);
    }
}

/// CAF keeps the names of its markers and regions in a table of strings.
class CafMarkers {
public:
    CafMarkers(const decoding::ChunkFile& file, MarkerCollector& markers)
        : markers_(markers), strings_(file.read("strg", decoding::mostTagBytes)) {
        const std::uint64_t count = decoding::bigAt(strings_, 0, 4);
        const std::string_view texts = decoding::part(strings_, 4 + 12 * count);
        for (std::uint64_t index = 0; index < std::min(count, 4 * mostMarkers); ++index) {
            names_.emplace(decoding::bigAt(strings_, 4 + 12 * index, 4),
                           decoding::part(texts, decoding::bigAt(strings_, 8 + 12 * index, 8),
                                          mostLabelBytes));
        }
    }

    /// Single markers may also come in start and end pairs, which make a region or a loop.
    void readMarkers(std::string_view chunk) {
        std::map<std::string_view, std::string_view> open;
        std::uint64_t count = decoding::bigAt(chunk, 4, 4);
        for (chunk = decoding::part(chunk, 8); count > 0 && chunk.size() >= markerBytes; --count) {
            const std::string_view marker = chunk.substr(0, markerBytes);
            const std::string_view type = marker.substr(0, 4);
            chunk.remove_prefix(markerBytes);
            if (type == "slbg" || type == "rlbg" || type == "rbeg") {
                open[type.substr(0, 2)] = marker;
            } else if (const auto start = open.find(type == "rend" ? "rb" : type.substr(0, 2));
                       start != open.end() && (type.ends_with("len") || type == "rend")) {
                add(start->second, marker, nameOf(start->second), type != "rend");
                open.erase(start);
            } else {
                add(marker, marker, nameOf(marker), false);
            }
        }
        for (const auto& [type, marker] : open) {
            add(marker, marker, nameOf(marker), false);
        }
    }

    void readRegions(std::string_view chunk) {
        std::uint64_t count = decoding::bigAt(chunk, 4, 4);
        for (chunk = decoding::part(chunk, 8); count > 0 && chunk.size() >= 12; --count) {
            const std::string_view all =
                decoding::part(chunk, 12, markerBytes * decoding::bigAt(chunk, 8, 4));
            if (all.size() >= markerBytes) {
                const std::string_view name = names_[decoding::bigAt(chunk, 0, 4)];
                const bool isLoop = (decoding::bigAt(chunk, 4, 4) & 1U) != 0;
                add(all, all.substr(all.size() - markerBytes), name.empty() ? nameOf(all) : name,
                    isLoop);
            }
            chunk = decoding::part(chunk, 12 + all.size());
        }
    }

private:
    static constexpr std::size_t markerBytes = 28;

    std::string_view nameOf(std::string_view marker) {
        return names_[decoding::bigAt(marker, 12, 4)];
    }

    void add(std::string_view first, std::string_view last, std::string_view name, bool isLoop) {
        const auto start = std::bit_cast<double>(decoding::bigAt(first, 4, 8));
        const auto end = std::bit_cast<double>(decoding::bigAt(last, 4, 8));
        markers_.addFrames(isLoop ? MarkerOrigin::Loop : MarkerOrigin::Chunks, std::min(start, end),
                           std::max(start, end), isLoop && name.empty() ? "Loop" : name);
    }

    MarkerCollector& markers_;
    std::string strings_;
    std::map<std::uint64_t, std::string_view> names_;
};

} // namespace

void readChunkMarkers(const decoding::ChunkFile& file, MarkerCollector& markers) {
    readCues(file, markers);
    readSamplerLoops(file, markers);
    readAiffMarkers(file, markers);
    // Only in CAF: Pro Tools writes an unrelated `regn` chunk in WAV.
    if (file.find("desc") != nullptr) {
        CafMarkers caf(file, markers);
        caf.readMarkers(file.read("mark", decoding::mostTagBytes));
        caf.readRegions(file.read("regn", decoding::mostTagBytes));
    }
}

} // namespace sonomorph::metadata
