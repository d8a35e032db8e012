#pragma once

#include "core/base/Result.h"
#include "core/system/FileHandle.h"

#include <cstdint>
#include <filesystem>
#include <span>

namespace sonomorph::system {

/// An open file that can be read at any place.
class ReadOnlyFile {
public:
    /// Refuses all but regular files, without waiting for a pipe or touching a device.
    static Result<ReadOnlyFile> open(const std::filesystem::path& path);

    /// As it was on opening.
    std::uint64_t size() const { return size_; }

    /// Returns the number read. If that is less than fits, `fault` says why.
    std::size_t read(std::uint64_t offset, std::span<char> buffer, std::string& fault) const;

private:
    ReadOnlyFile(FileHandle handle, std::uint64_t size) : handle_(std::move(handle)), size_(size) {}

    FileHandle handle_;
    std::uint64_t size_;
};

} // namespace sonomorph::system
