#pragma once

#include <filesystem>
#include <optional>
#include <string>

// How the files of a model are packed and checked.

namespace sonomorph::inference {

/// The size and hash that identify a published file.
struct Checksum {
    std::size_t sizeBytes = 0;
    std::string_view sha256;
};

/// In lower-case hexadecimal.
std::string sha256Of(std::string_view bytes);

/// The whole content of a file; none unless it can be read and has exactly that size.
std::optional<std::string> readFileOfSize(const std::filesystem::path& file, std::size_t sizeBytes);

/// The whole content of a file; none unless its size and SHA-256 match the checksum.
std::optional<std::string> readCheckedFile(const std::filesystem::path& file, Checksum checksum);

/// One entry of a zip archive, which other bytes may precede; none if it is absent or damaged.
std::optional<std::string> readZipEntry(const std::filesystem::path& archive,
                                        std::string_view entry);

} // namespace sonomorph::inference
