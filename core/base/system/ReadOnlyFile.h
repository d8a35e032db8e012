#pragma once

#include "core/base/Result.h"
#include "core/base/system/FileHandle.h"

#include <cstdint>
#include <filesystem>
#include <span>

namespace sonomorph::system {

/// An open file with random read access.
class ReadOnlyFile {
public:
    /// Refuses all but regular files, without waiting for a pipe or touching a device.
    static Result<ReadOnlyFile> open(const std::filesystem::path& path);

    /// The size when the file was opened.
    std::uint64_t size() const { return size_; }

    /// Returns the number of bytes read. If the buffer is not filled, `fault` says why.
    std::size_t read(std::uint64_t offset, std::span<char> buffer, std::string& fault) const;

private:
    /// Error messages that all systems share.
    struct Wording {
        static constexpr const char* gone = "the file does not exist";
        static constexpr const char* forbidden = "there is no permission to read the file";
        static constexpr const char* folder = "this is a folder, not a file";
        static constexpr const char* device = "this is a pipe or a device, not a file";
        static constexpr const char* other = "the file cannot be opened: ";
        static constexpr const char* shortened = "it became shorter while it was being read";
    };

    ReadOnlyFile(FileHandle handle, std::uint64_t size) : handle_(std::move(handle)), size_(size) {}

    FileHandle handle_;
    std::uint64_t size_;
};

} // namespace sonomorph::system
