#pragma once

#include "core/base/Hasher.h"
#include "core/media/decoding/Bytes.h"

namespace sonomorph::decoding {

/// Computes the same hash as `system::hashFile` from the bytes as a decoder reads them, so that the
/// file is read only once.
class HashedFile {
public:
    explicit HashedFile(Bytes file) : file_(std::move(file)) {}
    HashedFile(const HashedFile&) = delete;
    HashedFile& operator=(const HashedFile&) = delete;

    /// The file's bytes. They may be read in any order, but only while this object lives.
    Bytes bytes();

    /// Hashes the remaining bytes. Fails on a read error, or once `goOn` returns false.
    Result<std::uint64_t> finish(const std::function<bool()>& goOn);

private:
    void see(std::uint64_t offset, std::span<const char> bytes);
    bool hashUpTo(std::uint64_t end);

    Bytes file_;
    Hasher hasher_;
    std::uint64_t hashed_ = 0;
    /// The byte range of the latest run of contiguous reads.
    std::uint64_t runStart_ = 0;
    std::uint64_t runEnd_ = 0;
};

} // namespace sonomorph::decoding
