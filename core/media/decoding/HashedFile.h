#pragma once

#include "core/base/Hasher.h"
#include "core/media/decoding/Bytes.h"

namespace sonomorph::decoding {

/// Takes the hash that `system::hashFile` gives from the bytes as they pass to a decoder, so that a
/// file is read only once.
class HashedFile {
public:
    explicit HashedFile(Bytes file) : file_(std::move(file)) {}
    HashedFile(const HashedFile&) = delete;
    HashedFile& operator=(const HashedFile&) = delete;

    /// The file's bytes, to be read in any order while this lives.
    Bytes bytes();

    /// Reads what nobody has. Fails if that cannot be done, or once `goOn` says no.
    Result<std::uint64_t> finish(const std::function<bool()>& goOn);

private:
    void see(std::uint64_t offset, std::span<const char> bytes);
    bool hashUpTo(std::uint64_t end);

    Bytes file_;
    Hasher hasher_;
    std::uint64_t hashed_ = 0;
    /// The latest reads that each began where the one before had ended.
    std::uint64_t runStart_ = 0;
    std::uint64_t runEnd_ = 0;
};

} // namespace sonomorph::decoding
