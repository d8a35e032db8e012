#include "core/media/decoding/Gapless.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Boxes.h"
#include "core/media/decoding/Limits.h"

#include <charconv>

namespace sonomorph::decoding {
namespace {

struct Priming {
    std::uint64_t lead = 0;
    std::uint64_t padding = 0;
    std::uint64_t frames = 0;
};

/// iTunSMPB holds hexadecimal numbers: zero, then the lead, the padding and the length.
Priming findSmpb(const Bytes& tags) {
    const std::string bytes = tags.read(0, mostTagBytes);
    using namespace std::string_view_literals;
    const std::size_t at =
        std::min({bytes.find("iTunSMPB"), bytes.find("i\0T\0u\0n\0S\0M\0P\0B"sv), bytes.size()});
    std::string value(part(bytes, at, 200));
    std::erase(value, '\0');
    std::vector<std::string_view> words = text::split(part(value, value.find("00000000 ")), ' ');
    words.resize(4);
    const auto number = [](std::string_view word) {
        std::uint64_t parsed = 0;
        std::from_chars(word.begin(), word.end(), parsed, 16);
        return parsed;
    };
    return {number(words[1]), number(words[2]), number(words[3])};
}

} // namespace

std::optional<TrueExtent> readGaplessData(const Bytes& whole, const Identity& file,
                                          const ChunkFile& chunks, std::int64_t claimedFrames) {
    constexpr std::uint64_t mostExtraFrames = 16384;
    constexpr std::uint64_t mpegDecoderDelay = 529;
    Priming priming;
    if (file.kind == FileKind::Mp4) {
        priming = findSmpb(findBox(file.content, "moov/udta"));
        priming.lead = 0; // FFmpeg has skipped the lead
    } else if (file.kind == FileKind::Mpeg) {
        priming = findSmpb(whole.slice(0, whole.size() - file.content.size()));
        priming.lead += priming.padding >= mpegDecoderDelay ? mpegDecoderDelay : 0;
    } else if (file.kind == FileKind::Caf) {
        const std::string table = chunks.read("pakt", 24);
        priming = {bigAt(table, 16, 4), bigAt(table, 20, 4), bigAt(table, 8, 8)};
    }
    const auto claimed = static_cast<std::uint64_t>(claimedFrames);
    if (priming.frames == 0 || priming.frames >= claimed ||
        claimed - priming.frames > mostExtraFrames || priming.lead > claimed - priming.frames) {
        return std::nullopt;
    }
    return TrueExtent{static_cast<std::int64_t>(priming.lead),
                      static_cast<std::int64_t>(priming.frames)};
}

} // namespace sonomorph::decoding
