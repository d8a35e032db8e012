#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/PcmDecoder.h"

#include <filesystem>
#include <optional>

/// A Sound Designer II file is bare samples. Their format is in its resource fork, which other
/// systems than macOS keep as a second file.
namespace sonomorph::decoding {

/// From a resource fork, bare or within an AppleDouble file; none if it has no such format.
std::optional<PcmLayout> readSoundDesignerFormat(const Bytes& fork);

/// Looks in `._NAME`, `NAME.rsrc`, `.AppleDouble/NAME`, and the `__MACOSX` of an unpacked archive.
std::optional<PcmLayout> findSoundDesignerFormat(const std::filesystem::path& sound);

} // namespace sonomorph::decoding
