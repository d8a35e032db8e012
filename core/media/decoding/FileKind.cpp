#include "core/media/decoding/FileKind.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/media/decoding/Binary.h"

#include <array>

namespace sonomorph::decoding {
namespace {

using namespace std::string_view_literals;

/// A question mark stands for any byte.
bool matches(std::string_view bytes, std::string_view pattern) {
    return std::ranges::equal(part(bytes, 0, pattern.size()), pattern, [](char byte, char wanted) {
        return wanted == '?' || byte == wanted;
    });
}

FileKind kindByMagic(std::string_view head) {
    constexpr auto magics = std::to_array<std::pair<std::string_view, FileKind>>({
        {"RIFF????WAVE", FileKind::Wave},
        {"RIFX????WAVE", FileKind::Wave},
        {"RF64????WAVE", FileKind::Wave},
        {"BW64????WAVE", FileKind::Wave},
        {"riff\x2E\x91\xCF\x11", FileKind::Wave64},
        {"FORM????AIFF", FileKind::Aiff},
        {"FORM????AIFC", FileKind::Aiff},
        {"caff\0\1"sv, FileKind::Caf},
        {"fLaC", FileKind::Flac},
        {"OggS\0"sv, FileKind::Ogg},
        {"????ftyp", FileKind::Mp4},
        {"????moov", FileKind::Mp4},
        {"\0\0\0\x08wide"sv, FileKind::Mp4},
        {"????mdat", FileKind::Mp4},
        {"RIFF????AVI ", FileKind::Avi},
        {"\x06\x0E\x2B\x34\x02\x05\x01\x01", FileKind::Mxf},
        {"wvpk", FileKind::WavPack},
        {"\x30\x26\xB2\x75", FileKind::Asf},
        {"\x1A\x45\xDF\xA3", FileKind::Matroska},
        {"MAC ?\x0F", FileKind::MonkeysAudio},
        {"TTA1", FileKind::TrueAudio},
        {"\x0B\x77", FileKind::Ac3},
        {".snd", FileKind::Legacy},
        {"dns.", FileKind::Legacy},
        {"Creative Voice File", FileKind::Legacy},
        {"FORM????8SVX", FileKind::Legacy},
        {"FORM????16SV", FileKind::Legacy},
        {"NIST_1A", FileKind::Legacy},
    });
    for (const auto& [pattern, kind] : magics) {
        if (matches(head, pattern)) {
            return kind;
        }
    }
    return FileKind::Unknown;
}

/// MPEG-TS packets are 188 bytes long and start with "G". Cameras put four more bytes before each.
bool startsTransportStream(std::string_view bytes) {
    return std::ranges::any_of(std::array<std::size_t, 2>{0, 4}, [bytes](std::size_t lead) {
        return std::ranges::all_of(std::array<std::size_t, 5>{0, 1, 2, 3, 4},
                                   [=](std::size_t packet) {
                                       return part(bytes, lead + packet * (188 + lead), 1) == "G";
                                   });
    });
}

/// At a free bit rate, only the next matching header shows where a frame ends.
std::uint64_t freeFrameLength(std::string_view bytes) {
    constexpr std::size_t shortest = 48;
    constexpr std::size_t longest = 3460;
    const std::string_view reach = part(bytes, 0, longest + 4);
    for (std::size_t at = shortest; (at = reach.find(reach.substr(0, 2), at)) != std::string::npos;
         ++at) {
        if (((bigAt(reach, at, 4) ^ bigAt(reach, 0, 4)) & 0xFFFFFC0FU) == 0) {
            return at;
        }
    }
    return 0;
}

/// The length of the MPEG audio or ADTS frame that starts here; 0 if none does.
std::uint64_t frameLength(std::string_view bytes) {
    const std::uint64_t header = bigAt(bytes, 0, 4);
    const std::uint64_t version = header >> 19U & 3U; // 3 is MPEG-1, 2 MPEG-2, 0 MPEG-2.5
    const std::uint64_t layer = 4 - (header >> 17U & 3U);
    const std::uint64_t bitRate = header >> 12U & 15U;
    const std::uint64_t rate = header >> 10U & 3U;
    if (header >> 21U != 0x7FF || version == 1) {
        return 0;
    }
    if (layer == 4) {
        const std::uint64_t length = bigAt(bytes, 3, 3) >> 5U & 0x1FFFU;
        const bool hasRate = (header >> 10U & 15U) < 13;
        return version >= 2 && hasRate && length > 7 ? length : 0;
    }
    if (bitRate == 15 || rate == 3) {
        return 0;
    }
    if (bitRate == 0) {
        return layer == 1 ? 0 : freeFrameLength(bytes);
    }
    constexpr std::array<std::array<std::uint64_t, 14>, 5> kilobits{{
        {32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
        {32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
        {32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
        {32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
        {8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
    }};
    constexpr std::array<std::uint64_t, 3> ratesHz{44100, 48000, 32000};
    const std::size_t table = version == 3 ? layer - 1 : std::min<std::size_t>(layer + 2, 4);
    const std::uint64_t bits = 1000 * kilobits[table][bitRate - 1];
    const std::uint64_t rateHz = ratesHz[rate] >> (version == 0 ? 2 : 3 - version);
    const std::uint64_t padding = header >> 9U & 1U;
    if (layer == 1) {
        return 4 * (12 * bits / rateHz + padding);
    }
    return (layer == 3 && version != 3 ? 72 : 144) * bits / rateHz + padding;
}

/// These streams have no magic number, and a single frame header easily occurs by chance. So this
/// requires four matching frames in a row, or fewer if they fill the whole file.
bool startsFrames(std::string_view bytes, std::uint64_t start) {
    std::uint64_t at = start;
    for (int count = 0; count < 4; ++count) {
        const std::string_view rest = part(bytes, at);
        if (start == 0 && count > 0 &&
            (at == bytes.size() || rest.starts_with("TAG") || (count > 1 && rest.empty()))) {
            return true;
        }
        const std::uint64_t length = frameLength(rest);
        if (length == 0 || ((bigAt(rest, 0, 3) ^ bigAt(bytes, start, 3)) & 0xFFFE0CU) != 0) {
            return false;
        }
        at += length;
    }
    return true;
}

Identity framesFrom(const Bytes& frames) {
    const bool isAdts = (bigAt(frames.read(1, 1), 0, 1) & 6U) == 0;
    return {isAdts ? FileKind::Adts : FileKind::Mpeg, frames};
}

Identity searchFrames(const Bytes& file) {
    const std::string bytes = file.read(0, 1U << 20U);
    for (std::size_t at = 0; (at = bytes.find('\xFF', at)) != std::string::npos; ++at) {
        if (startsFrames(bytes, at)) {
            return framesFrom(file.slice(at));
        }
    }
    return {FileKind::Unknown, file};
}

Bytes withoutId3(Bytes file) {
    for (int count = 0; count < 16; ++count) {
        const std::string header = file.read(0, 10);
        if (!header.starts_with("ID3") || bigAt(header, 3, 1) > 4) {
            break;
        }
        const bool hasFooter = (bigAt(header, 5, 1) & 0x10U) != 0;
        const std::uint64_t length = syncSafeAt(header, 6) + (hasFooter ? 20 : 10);
        // A size that covers the whole file is wrong. Skip the header, and search for frames.
        file = file.slice(length < file.size() ? length : 10);
    }
    return file;
}

std::string_view otherFileType(std::string_view head) {
    constexpr auto types = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"\0\5\x16\7"sv, "a macOS resource file"},
        {"book\0\0\0\0mark"sv, "a macOS alias"},
        {"PK\3\4", "a ZIP archive"},
        {"Rar!", "a RAR archive"},
        {"%PDF", "a PDF document"},
        {"\x89PNG", "a picture"},
        {"\xFF\xD8\xFF", "a picture"},
        {"GIF8", "a picture"},
        {"RIFF????WEBP", "a picture"},
        {"RIFF????sfbk", "a sound font"},
        {"MThd", "a MIDI file"},
        {"#EXTM3U", "a playlist"},
        {"version https://git-lfs", "a Git LFS pointer"},
    });
    for (const auto& [pattern, type] : types) {
        if (matches(head, pattern)) {
            return type;
        }
    }
    return {};
}

} // namespace

Identity identify(const Bytes& file) {
    const Bytes content = withoutId3(file);
    const std::string head = content.read(0, 32);
    if (const FileKind kind = kindByMagic(head);
        kind != FileKind::Unknown || !otherFileType(head).empty()) {
        return {kind,
                kind == FileKind::Flac || kind == FileKind::Ogg ? withoutId3v1(content) : content};
    }
    const std::string start = content.read(0, 1U << 15U);
    if (startsFrames(start, 0)) {
        return framesFrom(content);
    }
    if (startsTransportStream(start)) {
        return {FileKind::TransportStream, content};
    }
    // Taggers leave padding that their tag's size does not cover.
    const std::size_t zeros = std::min(start.find_first_not_of('\0'), start.size());
    if (const FileKind kind = kindByMagic(part(start, zeros)); kind != FileKind::Unknown) {
        return {kind, content.slice(zeros)};
    }
    // The tag's size may also be too large, and cover the start of the audio.
    const Identity early = searchFrames(file);
    return early.kind != FileKind::Unknown || content.size() == file.size() ? early
                                                                            : searchFrames(content);
}

Bytes withoutId3v1(const Bytes& file) {
    constexpr std::uint64_t tagBytes = 128;
    const bool isTagged = file.size() > tagBytes && file.read(file.size() - tagBytes, 3) == "TAG";
    return isTagged ? file.slice(0, file.size() - tagBytes) : file;
}

bool isTag(std::string_view bytes) {
    return bytes.starts_with("ID3") || bytes.starts_with("TAG") || bytes.starts_with("APETAGEX");
}

std::string describeUnknown(const Bytes& file) {
    const std::string head = file.read(0, 4096);
    if (head.empty()) {
        return "the file is empty";
    }
    if (const std::string_view type = otherFileType(head); !type.empty()) {
        return "this is " + std::string(type) + ", not a sound";
    }
    if (head.find_first_not_of('\0') == std::string::npos) {
        return "the file starts with nothing but zeros, as after a failed copy";
    }
    if (head.starts_with("ID3")) {
        return "the file has tags but no audio";
    }
    const std::string text = text::lowerAscii(text::decodeText(head));
    if (text.find("<html") != std::string::npos ||
        text::trimmed(text).starts_with("<!doctype html")) {
        return "this is a web page, not a sound; its download may have failed";
    }
    if (std::ranges::none_of(text, [](unsigned char byte) { return byte < '\t'; })) {
        return "this is text, not a sound";
    }
    return "this is not a sound in a known format, or its start is damaged";
}

} // namespace sonomorph::decoding
