#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Boxes.h"
#include "core/media/decoding/Limits.h"
#include "core/media/metadata/TagReaders.h"

#include <array>

namespace sonomorph::metadata {
namespace {

constexpr std::uint64_t mostItemBytes = 65536;

std::string_view mp4Field(std::string_view type) {
    constexpr auto names = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"©nam", "title"},        {"titl", "title"},       {"©ART", "artist"},
        {"©aut", "artist"},       {"auth", "artist"},      {"perf", "artist"},
        {"aART", "album_artist"}, {"©alb", "album"},       {"©cmt", "comment"},
        {"©inf", "comment"},      {"desc", "description"}, {"©des", "description"},
        {"dscp", "description"},  {"ldes", "notes"},       {"©gen", "genre"},
        {"©day", "date"},         {"©wrt", "composer"},    {"cprt", "copyright"},
        {"©cpy", "copyright"},    {"keyw", "keywords"},    {"©key", "keywords"},
        {"catg", "category"},     {"©grp", "grouping"},    {"tmpo", "tempo"},
    });
    for (const auto& [theirs, ours] : names) {
        if (theirs == text::repairUtf8(type)) {
            return ours;
        }
    }
    return {};
}

/// Keys in a maker's namespace are mostly camera settings, so only known fields are kept.
void addKeyed(std::string_view key, std::string_view value, Collectors& found) {
    constexpr std::string_view apple = "com.apple.quicktime.";
    if (key.find('.') == std::string_view::npos) {
        found.addTag(key, value);
    } else {
        found.fields.addIfKnown(
            FieldOrigin::Tags,
            key.substr(key.starts_with(apple) ? apple.size() : key.rfind('.') + 1), value);
    }
}

/// Empty unless the `data` box holds text or a whole number.
std::string dataText(const decoding::Bytes& data) {
    const std::uint64_t type = decoding::bigAt(data.read(0, 4), 1, 3);
    if (type == 1 || type == 2) {
        const std::string value = data.read(8, mostItemBytes);
        return type == 2 ? text::fromUtf16(value, std::endian::big) : value;
    }
    const std::string bytes = type == 21 || type == 22 ? data.read(8, 4) : "";
    const std::uint64_t number = decoding::bigAt(bytes, 0, bytes.size());
    return number > 0 ? std::to_string(number) : "";
}

void readMetaBox(decoding::Bytes meta, Collectors& found) {
    // MP4 has a version and flags here, and QuickTime has not.
    meta = meta.slice(meta.read(4, 4) == "hdlr" ? 0 : 4);
    const std::vector<decoding::Box> keys =
        decoding::boxesIn(decoding::findBox(meta, "keys").slice(8));
    for (const decoding::Box& item : decoding::boxesIn(decoding::findBox(meta, "ilst"))) {
        const std::uint64_t index = decoding::bigAt(item.type, 0, 4) - 1;
        const bool isKeyed = index < keys.size();
        std::string name =
            isKeyed ? keys[index].body.read(0, 256) : std::string(mp4Field(item.type));
        if (item.type == "----") {
            name = decoding::findBox(item.body, "name").read(4, 256);
        }
        for (const decoding::Box& box :
             decoding::boxesIn(item.body.slice(0, name.empty() ? 0 : UINT64_MAX))) {
            if (box.type == "data" && isKeyed) {
                addKeyed(name, dataText(box.body), found);
            } else if (box.type == "data") {
                found.addTag(name, dataText(box.body));
            }
        }
    }
}

/// Each chapter is a start in units of 100 ns and a length-prefixed title.
void readNeroChapters(std::string_view bytes, MarkerCollector& markers) {
    bytes = decoding::part(bytes, decoding::bigAt(bytes, 0, 1) == 0 ? 4 : 8);
    std::uint64_t count = decoding::bigAt(bytes, 0, 1);
    for (bytes = decoding::part(bytes, 1); count > 0 && bytes.size() >= 9; --count) {
        const double startS = static_cast<double>(decoding::bigAt(bytes, 0, 8)) / 1e7;
        const std::string_view title = decoding::part(bytes, 9, decoding::bigAt(bytes, 8, 1));
        markers.add(MarkerOrigin::Chapters, startS, startS, title);
        bytes = decoding::part(bytes, 9 + title.size());
    }
}

/// QuickTime's text has a length and a language before it, and 3GPP's a version and a language.
std::string userDataText(const decoding::Box& box) {
    const std::string bytes = box.body.read(0, mostItemBytes);
    const std::string_view value = box.type.starts_with('\xA9')
                                       ? decoding::part(bytes, 4, decoding::bigAt(bytes, 0, 2))
                                       : decoding::part(bytes, 6);
    return value.starts_with("\xFE\xFF") ? text::fromUtf16(value, std::endian::big)
                                         : std::string(value);
}

} // namespace

void readMp4Tags(const decoding::Bytes& file, Collectors& found) {
    const decoding::Bytes userData = decoding::findBox(file, "moov/udta");
    readMetaBox(decoding::findBox(userData, "meta"), found);
    readMetaBox(decoding::findBox(file, "moov/meta"), found);
    for (const decoding::Box& box : decoding::boxesIn(userData)) {
        if (box.type == "chpl") {
            readNeroChapters(box.body.read(0, 2 * mostItemBytes), found.markers);
        } else if (box.type == "XMP_") {
            readXmp(box.body.read(0, decoding::mostTagBytes), found);
        } else if (const std::string_view name = mp4Field(box.type); !name.empty()) {
            found.fields.add(FieldOrigin::OldTags, name, userDataText(box));
        }
    }
    for (const decoding::Box& box : decoding::boxesIn(file)) {
        if (box.type == "uuid" &&
            text::formatHex(box.body.read(0, 16)) == "be7acfcb97a942e89c71999491e3afac") {
            readXmp(box.body.read(16, decoding::mostTagBytes), found);
        }
    }
}

bool hasChapterTrack(const decoding::Bytes& file) {
    return std::ranges::any_of(std::array{"soun", "vide"}, [&file](const char* handler) {
        return decoding::findBox(decoding::findTrackBox(file, handler), "tref/chap").size() > 0;
    });
}

} // namespace sonomorph::metadata
