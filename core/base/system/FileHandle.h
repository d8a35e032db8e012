#pragma once

#include <utility>

// All calls to the operating system that the standard library cannot make are in this folder.
// Its headers serve every system, and each subfolder implements them for one.

namespace sonomorph::system {

/// Owns a file descriptor or, on Windows, any handle.
class FileHandle {
public:
#ifdef _WIN32
    using Native = void*;
    static constexpr Native none = nullptr;
#else
    using Native = int;
    static constexpr Native none = -1;
#endif

    FileHandle() = default;
    explicit FileHandle(Native native) : native_(native) {}
    FileHandle(FileHandle&& other) noexcept : native_(std::exchange(other.native_, none)) {}
    FileHandle& operator=(FileHandle&& other) noexcept {
        std::swap(native_, other.native_);
        return *this;
    }
    ~FileHandle();

    explicit operator bool() const { return native_ != none; }
    Native get() const { return native_; }

private:
    Native native_ = none;
};

} // namespace sonomorph::system
