#pragma once

#include "core/base/Result.h"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

namespace sonomorph::decoding {

/// A read-only stretch of a file or of memory. Copies are cheap and share the open file.
class Bytes {
public:
    /// Refuses all but regular files, without waiting for a pipe or touching a device.
    static Result<Bytes> open(const std::filesystem::path& path);

    /// Like `open`, for a file that will be read to its end. A small file is loaded at once, so
    /// that looking for its tags and its length reads nothing twice.
    static Result<Bytes> openWhole(const std::filesystem::path& path);

    explicit Bytes(std::string content);

    std::uint64_t size() const { return size_; }

    /// Returns the number read, which is less than fits only at the end or on a fault.
    std::size_t readInto(std::uint64_t offset, std::span<char> buffer) const;

    /// Up to `length` bytes; fewer at the end.
    std::string read(std::uint64_t offset, std::uint64_t length) const;

    Bytes slice(std::uint64_t offset, std::uint64_t length = UINT64_MAX) const;

    /// These bytes with `prefix` in front, such as a repaired header.
    Bytes withPrefix(std::string prefix) const;

    /// The same bytes, but every read from them or from a slice of them is passed to `watcher`.
    Bytes watchedBy(std::function<void(std::uint64_t offset, std::span<const char>)> watcher) const;

    /// The system's reason for a failed read; empty if no read has failed.
    const std::string& fault() const { return *fault_; }

private:
    using Reader = std::function<std::size_t(std::uint64_t offset, std::span<char> buffer)>;

    static Result<Bytes> open(const std::filesystem::path& path, std::uint64_t mostHeldBytes);
    Bytes(Reader reader, std::uint64_t size, std::shared_ptr<std::string> fault);

    std::shared_ptr<const Reader> reader_;
    std::shared_ptr<std::string> fault_;
    std::uint64_t offset_ = 0;
    std::uint64_t size_ = 0;
};

/// Buffered reading and seeking, for the callbacks of the decoding libraries.
class ByteCursor {
public:
    explicit ByteCursor(Bytes bytes) : bytes_(std::move(bytes)) {}

    /// Recovers the cursor from the user pointer that a library passes to its callbacks.
    static ByteCursor& at(void* address) { return *static_cast<ByteCursor*>(address); }

    std::int64_t size() const { return static_cast<std::int64_t>(bytes_.size()); }
    std::int64_t position() const { return static_cast<std::int64_t>(position_); }

    std::size_t read(void* destination, std::size_t length);

    /// As `lseek`.
    std::int64_t seek(std::int64_t offset, int whence);

private:
    Bytes bytes_;
    std::uint64_t position_ = 0;
    std::string buffer_;
    std::uint64_t bufferOffset_ = 0;
};

} // namespace sonomorph::decoding
