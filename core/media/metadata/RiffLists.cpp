#include "core/media/metadata/RiffLists.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"
#include "core/media/metadata/MarkerCollector.h"

namespace sonomorph::metadata {

std::vector<ListItem> listItems(const decoding::ChunkFile& file, std::string_view type) {
    std::vector<ListItem> items;
    for (const decoding::Chunk& chunk : file.chunks) {
        if (text::lowerAscii(chunk.id) != "list" ||
            text::lowerAscii(chunk.body.read(0, 4)) != type) {
            continue;
        }
        const std::string bytes = chunk.body.read(4, decoding::mostTagBytes);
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

} // namespace sonomorph::metadata
