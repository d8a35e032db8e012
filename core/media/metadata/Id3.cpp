#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"
#include "core/media/metadata/TagReaders.h"

namespace sonomorph::metadata {
namespace {

constexpr std::size_t mostFrameBytes = 1'000'000;
constexpr std::size_t mostFrames = 2000 + 2 * mostMarkers; // a chapter takes one or two

/// Removes the zero that "unsynchronisation" puts after each 0xFF.
std::string resynchronised(std::string_view bytes) {
    std::string result;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        if (at == 0 || bytes[at] != 0 || bytes[at - 1] != '\xFF') {
            result += bytes[at];
        }
    }
    return result;
}

/// The NUL-separated texts of a frame. UTF-16 is converted to UTF-8; the rest stays raw.
std::vector<std::string> textsOf(std::uint64_t encoding, std::string_view bytes) {
    constexpr std::size_t mostTexts = 32;
    const bool isWide = encoding == 1 || encoding == 2;
    const std::string_view terminator("\0\0", isWide ? 2 : 1);
    std::endian order = encoding == 2 ? std::endian::big : std::endian::little;
    std::vector<std::string> texts;
    while (!bytes.empty() && texts.size() < mostTexts) {
        std::size_t length = 0;
        while (length < bytes.size() && !bytes.substr(length).starts_with(terminator)) {
            length += terminator.size();
        }
        // Often only the first text has a byte-order mark.
        order = bytes.starts_with("\xFE\xFF") ? std::endian::big : order;
        const std::string_view text = bytes.substr(0, length);
        texts.push_back(isWide ? text::fromUtf16(text, order) : std::string(text));
        bytes = decoding::part(bytes, length + terminator.size());
    }
    return texts;
}

/// A genre may be, or start with, a number in a list of musical styles: "(37)Sound Clip".
std::string_view withoutGenreNumber(std::string_view genre) {
    const std::size_t close = genre.find(')');
    if (genre.starts_with('(') && close != std::string::npos &&
        text::parseWhole(genre.substr(1, close - 1))) {
        return genre.substr(close + 1);
    }
    return text::parseWhole(genre) ? "" : genre;
}

/// Takes a text off the front of a frame's body.
std::string takeText(std::uint64_t encoding, std::string_view& bytes) {
    const std::size_t unit = encoding == 1 || encoding == 2 ? 2 : 1;
    std::size_t length = 0;
    while (decoding::bigAt(bytes, length, unit) != 0) {
        length += unit;
    }
    const std::vector<std::string> texts = textsOf(encoding, bytes.substr(0, length));
    bytes = decoding::part(bytes, length + unit);
    return texts.empty() ? "" : texts.front();
}

/// Reads a GEOB frame, whose object follows a MIME type, a file name and a description.
void addObject(std::string_view body, FieldCollector& fields) {
    const std::uint64_t encoding = decoding::bigAt(body, 0, 1);
    body = decoding::part(body, 1);
    takeText(0, body);
    takeText(encoding, body);
    const std::string description = takeText(encoding, body);
    readSoundInfo(description, body, fields);
}

void addTextFrame(std::string_view id, std::string_view body, Collectors& found) {
    FieldCollector& fields = found.fields;
    const bool isComment = id == "COMM" || id == "COM";
    if (!isComment && !id.starts_with('T')) {
        return;
    }
    const std::vector<std::string> texts =
        textsOf(decoding::bigAt(body, 0, 1), decoding::part(body, isComment ? 4 : 1));
    const bool isNamed = isComment || id == "TXXX" || id == "TXX";
    for (std::size_t index = isNamed ? 1 : 0; index < texts.size(); ++index) {
        if (!isNamed) {
            const bool isGenre = id.starts_with("TCO") && id != "TCOM" && id != "TCOP";
            fields.addIfKnown(FieldOrigin::Tags, id,
                              isGenre ? withoutGenreNumber(texts[index]) : texts[index]);
        } else if (!isComment || !texts[0].starts_with("iTun")) {
            found.addTag(isComment ? "comment" : texts[0], texts[index]);
        }
    }
    if (isComment && texts.size() == 1 && !texts[0].starts_with("iTun")) {
        fields.add(FieldOrigin::Tags, "comment", texts[0]); // written without its empty name
    }
}

bool startsFrame(std::string_view bytes, std::size_t idBytes) {
    return bytes.size() >= idBytes && std::ranges::all_of(bytes.substr(0, idBytes), [](char each) {
               return text::isUpper(each) || text::isDigit(each) || each == ' ';
           });
}

std::uint64_t frameSize(std::string_view frame, std::uint64_t version) {
    if (version < 4) {
        return version == 2 ? decoding::bigAt(frame, 3, 3) : decoding::bigAt(frame, 4, 4);
    }
    // Some writers of version 2.4 kept the plain sizes of 2.3.
    const std::uint64_t plain = decoding::bigAt(frame, 4, 4);
    const std::uint64_t size = decoding::syncSafeAt(frame, 4);
    const std::string_view after = decoding::part(frame, 10 + size, 4);
    const bool isFollowed =
        after.find_first_not_of('\0') == std::string::npos || startsFrame(after, 4);
    return (plain & 0x80808080U) == 0 && isFollowed ? size : plain;
}

/// Empty if the frame is compressed or encrypted.
std::string frameBody(std::string_view body, std::uint64_t flags, std::uint64_t version) {
    body = decoding::part(body, 0, mostFrameBytes);
    if (version == 3) {
        return std::string(
            (flags & 0xC0U) != 0 ? "" : decoding::part(body, (flags & 0x20U) != 0 ? 1 : 0));
    }
    if ((flags & 0x0CU) != 0) {
        return {};
    }
    body =
        decoding::part(body, ((flags & 0x40U) != 0 ? 1U : 0U) + ((flags & 0x01U) != 0 ? 4U : 0U));
    return (flags & 0x02U) != 0 ? resynchronised(body) : std::string(body);
}

template <class Visit>
void visitFrames(std::string_view rest, std::uint64_t version, bool isUnsynchronised, Visit visit) {
    const std::size_t idBytes = version == 2 ? 3 : 4;
    const std::size_t headerBytes = version == 2 ? 6 : 10;
    for (std::size_t count = 0; count < mostFrames && startsFrame(rest, idBytes); ++count) {
        const std::uint64_t size = frameSize(rest, version);
        const std::uint64_t flags =
            (version == 2 ? 0 : decoding::bigAt(rest, 9, 1)) | (isUnsynchronised ? 2U : 0U);
        visit(rest.substr(0, idBytes),
              frameBody(decoding::part(rest, headerBytes, size), flags, version));
        rest = decoding::part(rest, headerBytes + size);
    }
}

/// A CHAP frame holds an id, times in milliseconds, offsets in bytes, and frames of its own.
void addChapter(std::string_view body, std::uint64_t version, MarkerCollector& markers) {
    takeText(0, body);
    std::string title;
    visitFrames(decoding::part(body, 16), version, false,
                [&title](std::string_view id, std::string_view frame) {
                    if (std::string_view text = decoding::part(frame, 1); id == "TIT2") {
                        title = takeText(decoding::bigAt(frame, 0, 1), text);
                    }
                });
    if (body.size() >= 16) {
        const double startS = static_cast<double>(decoding::bigAt(body, 0, 4)) / 1000;
        markers.add(MarkerOrigin::Chapters, startS, startS, title);
    }
}

void addFrame(std::string_view id, std::string_view body, std::uint64_t version,
              Collectors& found) {
    if (id == "CHAP") {
        addChapter(body, version, found.markers);
    } else if (id == "GEOB" || id == "GEO") {
        addObject(body, found.fields);
    } else if (id == "PRIV" && body.starts_with(std::string_view("XMP\0", 4))) {
        readXmp(body.substr(4), found);
    } else {
        addTextFrame(id, body, found);
    }
}

} // namespace

void readId3v2(const decoding::Bytes& bytes, Collectors& found) {
    const std::string header = bytes.read(0, 10);
    const std::uint64_t version = decoding::bigAt(header, 3, 1);
    if (!header.starts_with("ID3") || version < 2 || version > 4) {
        return;
    }
    const std::uint64_t tagFlags = decoding::bigAt(header, 5, 1);
    const bool isUnsynchronised = (tagFlags & 0x80U) != 0;
    std::string tag = bytes.read(
        10, std::min<std::uint64_t>(decoding::syncSafeAt(header, 6), decoding::mostTagBytes));
    if (isUnsynchronised && version < 4) {
        tag = resynchronised(tag);
    }
    std::string_view rest = tag;
    const std::size_t idBytes = version == 2 ? 3 : 4;
    if ((tagFlags & 0x40U) != 0 && !startsFrame(rest, idBytes)) {
        rest = decoding::part(rest, version == 4 ? decoding::syncSafeAt(rest, 0)
                                                 : decoding::bigAt(rest, 0, 4) + 4);
    }
    visitFrames(
        rest, version, isUnsynchronised && version == 4,
        [&](std::string_view id, std::string_view body) { addFrame(id, body, version, found); });
}

void readId3v1(const decoding::Bytes& bytes, FieldCollector& fields) {
    constexpr std::uint64_t tagBytes = 128;
    const std::string tag = bytes.read(bytes.size() - std::min(bytes.size(), tagBytes), tagBytes);
    // Raw audio holds "TAG" now and then, but hardly ever with text after it.
    const bool isText = std::ranges::none_of(
        decoding::part(tag, 3, 94), [](unsigned char byte) { return byte > 0 && byte < '\t'; });
    if (tag.starts_with("TAG") && isText) {
        fields.add(FieldOrigin::OldTags, "title", decoding::part(tag, 3, 30));
        fields.add(FieldOrigin::OldTags, "artist", decoding::part(tag, 33, 30));
        fields.add(FieldOrigin::OldTags, "album", decoding::part(tag, 63, 30));
        fields.add(FieldOrigin::OldTags, "date", decoding::part(tag, 93, 4));
        fields.add(FieldOrigin::OldTags, "comment", decoding::part(tag, 97, 30));
    }
}

} // namespace sonomorph::metadata
