#include "core/media/decoding/Boxes.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"

namespace sonomorph::decoding {

std::vector<Box> boxesIn(Bytes parent) {
    constexpr std::size_t mostBoxes = 2000;
    std::vector<Box> boxes;
    while (parent.size() >= 8 && boxes.size() < mostBoxes) {
        const std::string header = parent.read(0, 16);
        std::uint64_t size = bigAt(header, 0, 4);
        const std::uint64_t headerBytes = size == 1 ? 16 : 8;
        if (size < 2) {
            size = size == 0 ? parent.size() : bigAt(header, 8, 8);
        }
        if (size < headerBytes) {
            break;
        }
        boxes.push_back(
            {std::string(part(header, 4, 4)), parent.slice(headerBytes, size - headerBytes)});
        parent = parent.slice(size);
    }
    return boxes;
}

Bytes findBox(const Bytes& parent, std::string_view path) {
    Bytes body = parent;
    for (const std::string_view type : text::split(path, '/')) {
        const std::vector<Box> boxes = boxesIn(body);
        const auto found = std::ranges::find(boxes, type, &Box::type);
        body = found == boxes.end() ? body.slice(0, 0) : found->body;
    }
    return body;
}

Bytes findTrackBox(const Bytes& file, std::string_view handler) {
    for (const Box& box : boxesIn(findBox(file, "moov"))) {
        if (box.type == "trak" && findBox(box.body, "mdia/hdlr").read(8, 4) == handler) {
            return box.body;
        }
    }
    return file.slice(0, 0);
}

} // namespace sonomorph::decoding
