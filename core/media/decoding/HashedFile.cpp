#include "core/media/decoding/HashedFile.h"

#include <algorithm>

namespace sonomorph::decoding {
namespace {

constexpr std::uint64_t hashedBlockBytes = 1 << 16;
/// Probing for tags or a stream's length reads fewer bytes than this, so a longer run is audio.
constexpr std::uint64_t longestProbeBytes = 1 << 18;

} // namespace

Bytes HashedFile::bytes() {
    return file_.watchedBy(
        [this](std::uint64_t offset, std::span<const char> bytes) { see(offset, bytes); });
}

Result<std::uint64_t> HashedFile::finish(const std::function<bool()>& goOn) {
    while (hashed_ < file_.size()) {
        if (!goOn()) {
            return Failure{"cancelled"};
        }
        if (!hashUpTo(std::min(hashed_ + hashedBlockBytes, file_.size()))) {
            return Failure{"cannot read the file: " + file_.fault()};
        }
    }
    return hasher_.hash();
}

void HashedFile::see(std::uint64_t offset, std::span<const char> bytes) {
    runStart_ = offset == runEnd_ ? runStart_ : offset;
    runEnd_ = offset + bytes.size();
    // If the decoder has skipped something, such as a picture, the gap is hashed now. A probe at
    // the end of the file is ignored: its gap is the audio, which will be read later.
    const bool isNext =
        offset <= hashed_ + hashedBlockBytes || offset - runStart_ > longestProbeBytes;
    if (isNext && runEnd_ > hashed_ && hashUpTo(offset)) {
        hasher_.add(std::as_bytes(bytes.subspan(hashed_ - offset)));
        hashed_ = runEnd_;
    }
}

bool HashedFile::hashUpTo(std::uint64_t end) {
    while (hashed_ < end) {
        const std::string block = file_.read(hashed_, std::min(end - hashed_, hashedBlockBytes));
        if (block.empty()) {
            return false;
        }
        hasher_.add(std::as_bytes(std::span(block)));
        hashed_ += block.size();
    }
    return true;
}

} // namespace sonomorph::decoding
