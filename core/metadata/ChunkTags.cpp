#include "core/metadata/ChunkTags.h"

#include "core/decoding/Binary.h"
#include "core/metadata/Broadcast.h"
#include "core/metadata/Id3.h"
#include "core/text/Ascii.h"

namespace sonomorph::metadata {
namespace {

constexpr std::uint64_t mostMarkers = 5000;
constexpr std::size_t mostLabelBytes = 500;

struct ListItem {
    std::string id;
    std::string body;
};

/// The items of all LIST chunks of one type.
std::vector<ListItem> listItems(const decoding::ChunkFile& file, std::string_view type) {
    std::vector<ListItem> items;
    for (const decoding::Chunk& chunk : file.chunks) {
        if (text::lowerAscii(chunk.id) != "list" ||
            text::lowerAscii(chunk.body.read(0, 4)) != type) {
            continue;
        }
        const std::string bytes = chunk.body.read(4, mostTagBytes);
        for (std::string_view rest = bytes; rest.size() >= 8 && items.size() < 4 * mostMarkers;) {
            const std::string_view body =
                decoding::part(rest, 8, decoding::numberAt(rest, 4, 4, file.order));
            items.push_back(
                {std::string(rest.substr(0, 4)), std::string(decoding::part(body, 0, 65536))});
            rest = decoding::part(rest, 8 + body.size());
            // The pad byte may be missing, or not zero: see which place has a size that fits.
            const bool isPadded = rest.starts_with('\0') ||
                                  (body.size() % 2 == 1 &&
                                   decoding::numberAt(rest, 5, 4, file.order) <= rest.size() &&
                                   decoding::numberAt(rest, 4, 4, file.order) > rest.size());
            rest = decoding::part(rest, isPadded ? 1 : 0);
        }
    }
    return items;
}

void readAiffComments(std::string_view bytes, FieldCollector& fields) {
    std::uint64_t count = decoding::bigAt(bytes, 0, 2);
    for (bytes = decoding::part(bytes, 2); count > 0 && !bytes.empty(); --count) {
        const std::uint64_t length = decoding::bigAt(bytes, 6, 2);
        fields.add(FieldOrigin::Tags, "comment", decoding::part(bytes, 8, length));
        bytes = decoding::part(bytes, 8 + length + length % 2);
    }
}

void readCafInfo(std::string_view bytes, FieldCollector& fields) {
    const std::vector<std::string_view> texts =
        text::split(decoding::part(bytes, 4, 1'000'000), '\0');
    for (std::size_t index = 0; index + 1 < texts.size(); index += 2) {
        fields.add(FieldOrigin::Tags, texts[index], texts[index + 1]);
    }
}

/// In frames rather than seconds, as are the next two.
std::vector<Marker> readCues(const decoding::ChunkFile& file) {
    const auto number = [&file](std::string_view bytes, std::uint64_t offset) {
        return decoding::numberAt(bytes, offset, 4, file.order);
    };
    const std::string cues = file.read("cue ", 4 + 24 * mostMarkers);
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
        const std::string text =
            cleanText(decoding::part(item.body, item.id == "ltxt" ? 20 : 4), mostLabelBytes);
        if (item.id != "file" && !text.empty() && text != marker.label) {
            const std::string_view colon = marker.label.empty() ? "" : ": ";
            marker.label = cleanText(item.id == "labl" ? text + std::string(colon) + marker.label
                                                       : marker.label + std::string(colon) + text,
                                     mostLabelBytes);
        }
    }
    std::vector<Marker> markers(byId.size());
    std::ranges::transform(byId, markers.begin(), [](const auto& entry) { return entry.second; });
    return markers;
}

void appendLoops(const decoding::ChunkFile& file, std::vector<Marker>& markers) {
    constexpr std::uint64_t mostLoops = 16;
    const std::string sampler = file.read("smpl", 36 + 24 * mostLoops);
    const std::uint64_t count = std::min(decoding::numberAt(sampler, 28, 4, file.order), mostLoops);
    for (std::uint64_t index = 0; index < count; ++index) {
        const std::uint64_t first = decoding::numberAt(sampler, 44 + 24 * index, 4, file.order);
        const std::uint64_t last = decoding::numberAt(sampler, 48 + 24 * index, 4, file.order);
        if (last > first) {
            markers.push_back({static_cast<double>(first), static_cast<double>(last + 1), "Loop"});
        }
    }
}

void appendAiffMarkers(const decoding::ChunkFile& file, std::vector<Marker>& markers) {
    const std::string bytes = file.read("MARK", mostTagBytes);
    std::uint64_t count = std::min(decoding::bigAt(bytes, 0, 2), mostMarkers);
    for (std::string_view rest = decoding::part(bytes, 2); count > 0 && rest.size() >= 7; --count) {
        const auto frame = static_cast<double>(decoding::bigAt(rest, 2, 4));
        const std::uint64_t length = decoding::bigAt(rest, 6, 1);
        markers.push_back(
            {frame, frame, cleanText(decoding::part(rest, 7, length), mostLabelBytes)});
        rest = decoding::part(rest, 8 + length - length % 2);
    }
}

} // namespace

void readChunkTags(const decoding::ChunkFile& file, FieldCollector& fields) {
    for (const decoding::Chunk& chunk : file.chunks) {
        const std::string id = text::lowerAscii(chunk.id);
        const auto content = [&chunk] { return chunk.body.read(0, mostTagBytes); };
        if (id == "bext") {
            readBext(content(), fields);
        } else if (id == "ixml") {
            readIxml(content(), fields);
        } else if (id.starts_with("id3")) {
            readId3v2(chunk.body, fields);
        } else if (chunk.id == "NAME" || chunk.id == "(c) ") {
            fields.add(FieldOrigin::Tags, chunk.id == "NAME" ? "title" : "copyright", content());
        } else if (chunk.id == "AUTH" || chunk.id == "ANNO") {
            fields.add(FieldOrigin::Tags, id, content());
        } else if (chunk.id == "COMT") {
            readAiffComments(content(), fields);
        } else if (chunk.id == "info") {
            readCafInfo(content(), fields);
        }
    }
    for (const ListItem& item : listItems(file, "info")) {
        fields.addIfKnown(FieldOrigin::Tags, item.id, item.body);
    }
}

std::vector<Marker> readMarkers(const decoding::ChunkFile& file, int sampleRateHz) {
    std::vector<Marker> markers = readCues(file);
    appendLoops(file, markers);
    appendAiffMarkers(file, markers);
    for (Marker& marker : markers) {
        marker.startS /= sampleRateHz;
        marker.endS /= sampleRateHz;
    }
    std::ranges::stable_sort(markers, {}, &Marker::startS);
    return markers;
}

} // namespace sonomorph::metadata
