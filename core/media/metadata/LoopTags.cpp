#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/metadata/TagReaders.h"

#include <array>
#include <cmath>
#include <map>

namespace sonomorph::metadata {
namespace {

constexpr std::size_t mostLoopTagBytes = 65536;

std::string keyName(std::uint64_t midiNote) {
    constexpr std::array<std::string_view, 12> names{"C",  "C#", "D",  "D#", "E",  "F",
                                                     "F#", "G",  "G#", "A",  "A#", "B"};
    return std::string(names[midiNote % names.size()]);
}

void addTempo(double beatsPerMinute, FieldCollector& fields) {
    if (beatsPerMinute >= 10 && beatsPerMinute <= 1000) {
        fields.add(FieldOrigin::Tags, "tempo",
                   text::formatNumber(std::round(beatsPerMinute * 100) / 100));
    }
}

void addBeats(std::uint64_t beats, const std::function<double()>& durationS,
              FieldCollector& fields) {
    if (const double lengthS = beats > 0 ? durationS() : 0; lengthS > 0) {
        addTempo(60 * static_cast<double>(beats) / lengthS, fields);
    }
}

void readAcid(std::string_view chunk, std::endian order, const std::function<double()>& durationS,
              FieldCollector& fields) {
    const std::uint64_t flags = decoding::numberAt(chunk, 0, 4, order);
    const bool isOneShot = (flags & 1U) != 0;
    const bool hasRoot = (flags & 2U) != 0;
    if (hasRoot) {
        fields.add(FieldOrigin::Tags, "key", keyName(decoding::numberAt(chunk, 4, 2, order)));
    }
    // A one-shot has a tempo too, which is only the default.
    if (!isOneShot) {
        const auto tempo = std::bit_cast<float>(
            static_cast<std::uint32_t>(decoding::numberAt(chunk, 20, 4, order)));
        if (tempo > 0) {
            addTempo(tempo, fields);
        } else {
            addBeats(decoding::numberAt(chunk, 12, 4, order), durationS, fields);
        }
    }
}

void readAppleBasics(std::string_view chunk, const std::function<double()>& durationS,
                     FieldCollector& fields) {
    constexpr std::uint64_t oneShot = 2;
    if (decoding::bigAt(chunk, 16, 2) != oneShot) {
        addBeats(decoding::bigAt(chunk, 4, 4), durationS, fields);
    }
    // The scale is minor, major, neither or both.
    const std::uint64_t root = decoding::bigAt(chunk, 8, 2);
    const std::uint64_t scale = decoding::bigAt(chunk, 10, 2);
    if (root > 0 && (scale == 1 || scale == 2 || scale == 4)) {
        const std::string_view mode = scale == 1 ? " minor" : " major";
        fields.add(FieldOrigin::Tags, "key", keyName(root).append(scale == 4 ? "" : mode));
    }
}

/// Names of 50 bytes each, and after a gap the descriptors.
void readAppleCategories(std::string_view chunk, FieldCollector& fields) {
    constexpr std::size_t nameBytes = 50;
    chunk = decoding::part(chunk, 4);
    for (const char* name : {"category", "subcategory", "genre"}) {
        fields.add(FieldOrigin::Tags, name, decoding::part(chunk, 0, nameBytes));
        chunk = decoding::part(chunk, nameBytes);
    }
    for (const std::string_view descriptor : text::split(chunk, '\0')) {
        if (descriptor.size() > 1) {
            fields.add(FieldOrigin::Tags, "keywords", descriptor);
        }
    }
}

/// A count, then names and values that each end in a NUL.
void readAppleCafTags(std::string_view body, const std::function<double()>& durationS,
                      FieldCollector& fields) {
    const std::vector<std::string_view> texts = text::split(decoding::part(body, 4), '\0');
    std::map<std::string_view, std::string_view> values;
    for (std::size_t index = 0; index + 1 < texts.size(); index += 2) {
        values[texts[index]] = texts[index + 1];
    }
    addBeats(text::parseWhole(values["beat count"]).value_or(0), durationS, fields);
    std::string key(values["key signature"]);
    if (const std::string_view type = values["key type"];
        !key.empty() && (type == "major" || type == "minor")) {
        key.append(" ").append(type);
    }
    fields.add(FieldOrigin::Tags, "key", key);
    for (const char* name : {"category", "subcategory", "genre"}) {
        fields.add(FieldOrigin::Tags, name, values[name]);
    }
    for (const std::string_view descriptor : text::split(values["descriptors"], ',')) {
        fields.add(FieldOrigin::Tags, "keywords", descriptor);
    }
}

} // namespace

void readLoopTags(const decoding::ChunkFile& file, const std::function<double()>& durationS,
                  FieldCollector& fields) {
    readAcid(file.read("acid", 24), file.order, durationS, fields);
    readAppleBasics(file.read("basc", 18), durationS, fields);
    readAppleCategories(file.read("cate", mostLoopTagBytes), fields);
    const auto tags = std::ranges::find_if(file.chunks, [](const decoding::Chunk& chunk) {
        return chunk.id == "uuid" &&
               text::formatHex(chunk.body.read(0, 16)) == "29819273b5bf4aefb78d62d1ef90bb2c";
    });
    if (tags != file.chunks.end()) {
        readAppleCafTags(tags->body.read(16, mostLoopTagBytes), durationS, fields);
    }
}

} // namespace sonomorph::metadata
