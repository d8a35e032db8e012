#include "core/media/decoding/SoundDesigner.h"

#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"

#include <cmath>
#include <vector>

namespace sonomorph::decoding {
namespace {

std::string_view withoutAppleDouble(std::string_view bytes) {
    constexpr std::uint64_t forkEntry = 2;
    if (bigAt(bytes, 0, 4) != 0x00051607) {
        return bytes;
    }
    for (std::uint64_t index = 0; index < bigAt(bytes, 24, 2); ++index) {
        const std::string_view entry = part(bytes, 26 + 12 * index);
        if (bigAt(entry, 0, 4) == forkEntry) {
            return part(bytes, bigAt(entry, 4, 4), bigAt(entry, 8, 4));
        }
    }
    return {};
}

/// The number written in a `STR ` resource; 0 if there is none. Counts are stored minus one.
int numberResource(std::string_view fork, std::uint64_t id) {
    const std::string_view map = part(fork, bigAt(fork, 4, 4));
    const std::string_view types = part(map, bigAt(map, 24, 2));
    std::string_view type;
    for (std::uint64_t index = 0; index <= bigAt(types, 0, 2) && !type.starts_with("STR ");
         ++index) {
        type = part(types, 2 + 8 * index, 8);
    }
    for (std::uint64_t index = 0; type.starts_with("STR ") && index <= bigAt(type, 4, 2); ++index) {
        const std::string_view entry = part(types, bigAt(type, 6, 2) + 12 * index);
        if (bigAt(entry, 0, 2) == id) {
            const std::string_view data = part(fork, bigAt(fork, 0, 4) + bigAt(entry, 5, 3) + 4);
            const double number = text::parseNumber(part(data, 1, bigAt(data, 0, 1))).value_or(0);
            return static_cast<int>(std::lround(std::clamp(number, 0.0, 1e8)));
        }
    }
    return 0;
}

} // namespace

std::optional<PcmLayout> readSoundDesignerFormat(const Bytes& fork) {
    const std::string bytes = fork.read(0, mostTagBytes);
    const std::string_view resources = withoutAppleDouble(bytes);
    const int sampleBytes = numberResource(resources, 1000);
    const int rateHz = numberResource(resources, 1001);
    const int channels = numberResource(resources, 1002);
    if (sampleBytes < 1 || sampleBytes > 4 || rateHz == 0 || channels == 0) {
        return std::nullopt;
    }
    return PcmLayout{{rateHz, channels, 8 * sampleBytes, false, "Sound Designer II"},
                     static_cast<std::size_t>(sampleBytes),
                     std::endian::big};
}

std::optional<PcmLayout> findSoundDesignerFormat(const std::filesystem::path& sound) {
    namespace fs = std::filesystem;
    const fs::path folder = sound.parent_path();
    const std::string name = sound.filename().string();
    std::vector<fs::path> places{folder / ("._" + name), folder / (name + ".rsrc"),
                                 folder / ".AppleDouble" / name};
    fs::path below = "._" + name;
    for (fs::path root = folder;; root = root.parent_path()) {
        places.push_back(root / "__MACOSX" / below);
        if (!root.has_relative_path()) {
            break;
        }
        below = root.filename() / below;
    }
    for (const fs::path& place : places) {
        const Result<Bytes> fork = Bytes::open(place);
        if (std::optional<PcmLayout> format =
                fork ? readSoundDesignerFormat(*fork) : std::nullopt) {
            return format;
        }
    }
    return std::nullopt;
}

} // namespace sonomorph::decoding
