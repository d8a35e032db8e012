#include "core/media/decoding/Bytes.h"
#include "core/media/metadata/Broadcast.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/metadata/Signatures.h"
#include "core/media/metadata/TagReaders.h"
#include "tests/fuzz/Fuzzing.h"

using namespace sonomorph;
using namespace sonomorph::decoding;
using namespace sonomorph::metadata;
using namespace sonomorph::testing;

namespace {

void check(const Metadata& metadata) {
    for (const auto& [name, value] : metadata.fields) {
        require(!name.empty() && !value.empty(), "no name or value is empty");
        require(value.find('\0') == std::string::npos, "a value has no NUL");
        requireUtf8(name);
        requireUtf8(value);
        isSearchable(name, value);
    }
    for (const Marker& marker : metadata.markers) {
        require(marker.startS >= 0 && marker.endS >= marker.startS,
                "a marker is a stretch of time");
        requireUtf8(marker.label);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input = inputOf(data, size);
    check(readMetadata(Bytes(input), input.substr(0, 40)));

    // Also without a container, whose sizes a change in the text's length would break.
    Collectors found;
    if (input.starts_with('<')) {
        readIxml(input, found.fields);
        readXmp(input, found);
        readSoundInfo("com.native-instruments.soundinfo", input, found.fields);
    } else if (input.starts_with("GUANO")) {
        readGuano(input, found.fields);
    } else if (input.starts_with("TRACK")) {
        found.addTag("CUESHEET", input);
    } else {
        readSoundInfo("com.native-instruments.nks.soundinfo", input, found.fields);
        readSoundInfo("com.native-instruments.nisound.soundinfo", input, found.fields);
    }
    check({found.fields.fields(), found.markers.markers([] { return 48000; }, 0)});
    return 0;
}
