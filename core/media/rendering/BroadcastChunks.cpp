#include "core/media/rendering/BroadcastChunks.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"
#include "core/media/rendering/IxmlWriter.h"

#include <cmath>

namespace sonomorph::rendering {
namespace {

using decoding::toBytes;

/// Places in bext (EBU Tech 3285).
struct BextField {
    std::size_t offset;
    std::size_t size;
};
constexpr BextField bextDescription{0, 256};
constexpr BextField bextOriginator{256, 32};
constexpr BextField bextDate{320, 10};
constexpr BextField bextTimeReference{338, 8};
constexpr BextField bextVersion{346, 2};
constexpr BextField bextUmid{348, 64};
constexpr BextField bextLoudness{412, 10};
constexpr std::size_t bextFixedBytes = 602;
constexpr std::size_t mostHistoryBytes = 8000; ///< libsndfile skips a longer chunk

void setBext(std::string& bext, BextField field, std::string value) {
    std::size_t size = std::min(value.size(), field.size);
    while (size > 0 && (static_cast<unsigned char>(value[size]) & 0xC0U) == 0x80) {
        --size; // back to the start of a character
    }
    value.resize(size);
    value.resize(field.size);
    bext.replace(field.offset, field.size, value);
}

std::uint64_t timeReferenceOf(const Provenance& provenance) {
    const std::optional<std::uint64_t> stated =
        text::parseWhole(provenance.field("time_reference"));
    const std::uint64_t own = stated ? *stated : ixmlTimestampOf(provenance);
    const std::uint64_t frame = own + static_cast<std::uint64_t>(provenance.firstFrame);
    const auto from = static_cast<std::uint64_t>(provenance.sourceRateHz);
    const auto to = static_cast<std::uint64_t>(provenance.format.sampleRateHz);
    return frame / from * to + (frame % from * to + from / 2) / from;
}

std::string bextOf(const Provenance& provenance, std::uint64_t timeReference) {
    std::string bext = provenance.chunk("bext");
    const bool isNew = bext.empty();
    std::string history(decoding::part(bext, bextFixedBytes, mostHistoryBytes));
    history.erase(std::min(history.find('\0'), history.size()));
    bext.resize(bextFixedBytes);
    const bool isGiven = provenance.fields.contains("description") &&
                         (bext.front() == 0 || !provenance.own.fields.contains("description"));
    if (isGiven || provenance.isEdited("description")) {
        setBext(bext, bextDescription, provenance.field("description"));
    }
    if (isNew || provenance.isEdited("originator")) {
        const std::string originator = provenance.field("originator");
        setBext(bext, bextOriginator, isNew && originator.empty() ? "Sonomorph" : originator);
    }
    if (isNew || provenance.isEdited("date")) {
        const std::string date = provenance.field("date");
        setBext(bext, bextDate, date.size() == bextDate.size ? date : "");
    }
    setBext(bext, bextTimeReference, toBytes(timeReference, bextTimeReference.size));
    if (!provenance.hasSameSamples) {
        // Editors relink by UMID, so changed audio must not keep it. Version 1 has no loudness.
        setBext(bext, bextUmid, "");
        setBext(bext, bextLoudness, "");
        setBext(bext, bextVersion, toBytes(1, bextVersion.size));
    }
    const audio::AudioFormat& format = provenance.format;
    const std::array<std::string, 3> modes{"mono", "stereo", "multitrack"};
    return bext + history + (history.empty() || history.ends_with('\n') ? "" : "\r\n") +
           "A=PCM,F=" + std::to_string(format.sampleRateHz) +
           ",W=" + std::to_string(format.bitDepth) +
           ",M=" + modes[static_cast<std::size_t>(std::min(format.channels, 3) - 1)] +
           ",T=Sonomorph\r\n";
}

/// libsndfile loses its place in an RF64 file after a chunk of odd size.
std::string evenChunk(std::string_view id, std::string body) {
    return riffChunk(id, body.append(body.size() % 2, id == "iXML" || id == "axml" ? '\n' : '\0'));
}

/// The LIST/INFO chunk, for programs that read no other metadata.
std::string infoChunk(const Provenance& provenance) {
    constexpr auto ids =
        std::to_array<std::pair<const char*, const char*>>({{"ICMT", "description"},
                                                            {"INAM", "title"},
                                                            {"IART", "artist"},
                                                            {"IPRD", "album"},
                                                            {"IGNR", "genre"},
                                                            {"IKEY", "keywords"},
                                                            {"IENG", "engineer"},
                                                            {"ICOP", "copyright"}});
    std::string items;
    for (const auto& [id, field] : ids) {
        if (provenance.fields.contains(field)) {
            // libsndfile drops every item if one reaches 2,048 bytes.
            const std::string& value = provenance.fields.at(field);
            items += value.size() < 2000 ? riffChunk(id, value + '\0') : "";
        }
    }
    return items.empty() ? "" : riffChunk("LIST", "INFO" + items);
}

/// A region that starts earlier and overlaps only a little belongs to the previous take.
bool liesIn(double start, double end, double partFrames) {
    const double overlap = std::min(end, partFrames) - std::max(start, 0.0);
    return (start >= 0 && start < partFrames) || overlap > std::min(end - start, partFrames) / 2;
}

std::string samplerChunk(const Provenance& provenance, const std::string& loops) {
    constexpr std::size_t loopBytes = 24;
    constexpr std::uint64_t middleC = 60;
    std::string note = provenance.chunk("smpl");
    note = note.size() >= 20 ? note.substr(12, 8) : toBytes(middleC, 8);
    const auto periodNs =
        static_cast<std::uint64_t>(1'000'000'000 / provenance.format.sampleRateHz);
    return riffChunk("smpl", toBytes(0, 8) + toBytes(periodNs, 4) + note + toBytes(0, 8) +
                                 toBytes(loops.size() / loopBytes, 4) + toBytes(0, 4) + loops);
}

} // namespace

std::string Provenance::chunk(std::string_view smallId) const {
    const auto found = std::ranges::find(chunks.chunks, smallId, [](const decoding::Chunk& each) {
        return text::lowerAscii(each.id);
    });
    return found == chunks.chunks.end() ? "" : found->body.read(0, decoding::mostTagBytes);
}

std::string descriptiveChunks(const Provenance& provenance) {
    const std::uint64_t timeReference = timeReferenceOf(provenance);
    const std::string bext = bextOf(provenance, timeReference);
    std::string chunks = evenChunk("bext", bext) +
                         evenChunk("iXML", ixmlOf(provenance, bext, timeReference)) +
                         infoChunk(provenance);
    const bool isWave =
        provenance.chunks.find("fmt ") != nullptr && provenance.chunks.order == std::endian::little;
    // These refer to frames, beats or channels, so they are copied only if those are unchanged.
    for (const char* id : {"acid", "inst", "cart", "chna", "axml"}) {
        const decoding::Chunk* chunk = provenance.chunks.find(id);
        if (isWave && provenance.hasSameTimeline && provenance.hasSameChannels &&
            chunk != nullptr && chunk->body.size() <= decoding::mostTagBytes) {
            chunks += evenChunk(id, provenance.chunk(id));
        }
    }
    return chunks;
}

std::string markerChunks(const Provenance& provenance, std::int64_t endFrame, double stretch,
                         bool reversed) {
    const auto partFrames = static_cast<double>(endFrame - provenance.firstFrame);
    const auto frameOf = [&provenance](double timeS) {
        return std::round(timeS * provenance.sourceRateHz) -
               static_cast<double>(provenance.firstFrame);
    };
    const auto placeOf = [=](double frame) {
        frame = std::clamp(frame, 0.0, partFrames);
        return static_cast<std::uint64_t>(
            std::llround((reversed ? partFrames - frame : frame) * stretch));
    };
    std::uint64_t count = 0;
    std::string cues;
    std::string labels;
    std::string loops;
    for (const metadata::Marker& marker : provenance.own.markers) {
        const double start = frameOf(marker.startS);
        const double end = frameOf(marker.endS);
        const std::uint64_t first = placeOf(reversed ? end : start);
        const std::uint64_t last = placeOf(reversed ? start : end);
        const bool isAtEndOfAll = provenance.hasSameTimeline && start == partFrames;
        if (!(liesIn(start, end, partFrames) || isAtEndOfAll) || last > UINT32_MAX) {
            continue;
        }
        if (marker.label == "Loop" && last > first + 1 && start >= 0 && end <= partFrames) {
            loops += toBytes(0, 8) + toBytes(first, 4) + toBytes(last - 1, 4) + toBytes(0, 8);
            continue;
        }
        const std::string id = toBytes(++count, 4);
        cues += id + toBytes(first, 4) + "data" + toBytes(0, 8) + toBytes(first, 4);
        labels += marker.label.empty() ? "" : riffChunk("labl", id + marker.label + '\0');
        if (last > first) {
            labels += riffChunk("ltxt", id + toBytes(last - first, 4) + "rgn " + toBytes(0, 8));
        }
    }
    return (count == 0 ? "" : riffChunk("cue ", toBytes(count, 4) + cues)) +
           (labels.empty() ? "" : riffChunk("LIST", "adtl" + labels)) +
           (loops.empty() ? "" : samplerChunk(provenance, loops));
}

} // namespace sonomorph::rendering
