#pragma once

#include <string_view>

namespace sonomorph::decoding {

/// Whether a scan should open a file of this name, given without its folder: it has the extension
/// of a sound, in any letter case, and is not the `._` companion that macOS leaves beside one.
bool isSoundFileName(std::string_view name);

/// Whether a file of this name, given without its folder, is an archive that may hold sounds: zip,
/// rar, 7z or tar, in any letter case. Of an archive in several volumes, only one counts.
bool isArchiveName(std::string_view name);

/// Whether a folder of this name holds a system's or a tool's own files, such as `.git`,
/// `__MACOSX` or a waste basket, which a scan passes over.
bool isSystemFolderName(std::string_view name);

} // namespace sonomorph::decoding
