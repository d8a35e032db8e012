#pragma once

#include "core/media/metadata/Metadata.h"

#include <filesystem>

namespace sonomorph::decoding {
class Bytes;
}

namespace sonomorph::metadata {

/// Reads a file's tags and markers, and its name if that follows UCS. Never fails: what is damaged
/// or cannot be read is left out. docs/reference/files.md lists the fields.
Metadata readMetadata(const std::filesystem::path& path);

/// The same for a file's content and its name without the extension.
Metadata readMetadata(const decoding::Bytes& file, std::string_view stem);

struct Reading {
    Metadata metadata;
    std::string warning; ///< set if a limit has dropped markers
};

/// The same with its warning.
Reading readMetadataAndWarning(const decoding::Bytes& file, std::string_view stem);

} // namespace sonomorph::metadata
