#include "core/media/decoding/OggPages.h"

#include "core/media/decoding/Binary.h"

namespace sonomorph::decoding {
namespace {

constexpr std::string_view magic("OggS\0", 5);
constexpr std::size_t headerBytes = 27;
constexpr std::size_t longestPage = headerBytes + 255 + 255 * 255;

struct Page {
    std::uint64_t stream;
    std::int64_t endSample; ///< -1 if no packet ends on it
    bool isLast;
    std::string_view segments; ///< the length of each, in a byte
    std::uint64_t bodyOffset;
    std::uint64_t size;
};

Page pageAt(std::string_view bytes) {
    const std::uint64_t count = littleAt(bytes, headerBytes - 1, 1);
    Page page{littleAt(bytes, 14, 4),
              static_cast<std::int64_t>(littleAt(bytes, 6, 8)),
              (littleAt(bytes, 5, 1) & 4U) != 0,
              part(bytes, headerBytes, count),
              headerBytes + count,
              headerBytes + count};
    for (const char length : page.segments) {
        page.size += static_cast<unsigned char>(length);
    }
    return page;
}

/// Goes through the pages of the first stream for as long as `visit` returns true.
void visitPages(const Bytes& file,
                const std::function<bool(const Page& page, const Bytes& body)>& visit) {
    constexpr int mostPages = 10000;
    const std::uint64_t stream = pageAt(file.read(0, headerBytes)).stream;
    std::uint64_t offset = 0;
    for (int pages = 0; pages < mostPages; ++pages) {
        const std::string header = file.read(offset, headerBytes + 255);
        const Page page = pageAt(header);
        const Bytes body = file.slice(offset + page.bodyOffset, page.size - page.bodyOffset);
        if (!header.starts_with(magic) || (page.stream == stream && !visit(page, body))) {
            return;
        }
        offset += page.size;
    }
}

} // namespace

OggEnding readOggEnding(const Bytes& file) {
    const std::uint64_t reach = std::min<std::uint64_t>(file.size(), longestPage);
    const std::string tail = file.read(file.size() - reach, reach);
    const std::size_t at = tail.rfind(magic);
    if (at == std::string::npos) {
        return {};
    }
    const Page last = pageAt(part(tail, at));
    const std::size_t room = tail.size() - at;
    return {last.size > room,
            room >= headerBytes && last.stream != pageAt(file.read(0, headerBytes)).stream};
}

bool hasAudioOnHeaderPage(const Bytes& file) {
    std::ptrdiff_t packets = 0;
    bool hasAudio = false;
    visitPages(file, [&](const Page& page, const Bytes& /*body*/) {
        const std::string_view segments = page.segments;
        packets += std::ranges::count_if(segments, [](char length) { return length != '\xFF'; });
        hasAudio = packets > 3 || (packets == 3 && segments.ends_with('\xFF'));
        return packets < 3;
    });
    return hasAudio;
}

std::optional<int> opusMappingFamily(const Bytes& file) {
    const std::string head = readOggPackets(file, 1, 19).front();
    return head.starts_with("OpusHead") ? std::optional(static_cast<int>(littleAt(head, 18, 1)))
                                        : std::nullopt;
}

bool hasUnevenOpusTimes(const Bytes& file) {
    constexpr std::int64_t shortestPacket = 120;
    bool isUneven = false;
    visitPages(file, [&](const Page& page, const Bytes& /*body*/) {
        isUneven = !page.isLast && page.endSample > 0 && page.endSample % shortestPacket != 0;
        return !isUneven;
    });
    return isUneven;
}

std::vector<std::string> readOggPackets(const Bytes& file, std::size_t count,
                                        std::size_t mostBytes) {
    std::vector<std::string> packets(1);
    visitPages(file, [&](const Page& page, const Bytes& body) {
        const std::string bytes = body.read(0, body.size());
        std::size_t at = 0;
        for (const char segment : page.segments) {
            const std::size_t length = static_cast<unsigned char>(segment);
            packets.back() += part(bytes, at, std::min(length, mostBytes - packets.back().size()));
            at += length;
            if (length < 255) {
                packets.emplace_back();
            }
        }
        return packets.size() <= count;
    });
    packets.resize(count);
    return packets;
}

} // namespace sonomorph::decoding
