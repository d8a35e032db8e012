#include "core/media/decoding/Bytes.h"

#include "core/base/system/ReadOnlyFile.h"
#include "core/media/decoding/Binary.h"

namespace sonomorph::decoding {
namespace {

std::size_t copyFrom(std::string_view content, std::uint64_t offset, std::span<char> buffer) {
    return part(content, offset).copy(buffer.data(), buffer.size());
}

} // namespace

Result<Bytes> Bytes::open(const std::filesystem::path& path) {
    return open(path, 0);
}

Result<Bytes> Bytes::openWhole(const std::filesystem::path& path) {
    return open(path, 2 << 20);
}

Result<Bytes> Bytes::open(const std::filesystem::path& path, std::uint64_t mostHeldBytes) {
    Result<system::ReadOnlyFile> opened = system::ReadOnlyFile::open(path);
    if (!opened) {
        return opened.failure();
    }
    const auto file = std::make_shared<const system::ReadOnlyFile>(std::move(*opened));
    const std::uint64_t size = file->size();
    const auto fault = std::make_shared<std::string>();

    // Caches the start of the file, where headers are read in many small pieces.
    const std::size_t wanted = size <= mostHeldBytes ? size : std::min<std::uint64_t>(size, 4096);
    // NOLINTBEGIN(modernize-avoid-c-arrays): a string would be filled with zeros first
    const std::shared_ptr<char[]> held = std::make_unique_for_overwrite<char[]>(wanted);
    const std::string_view head(held.get(), file->read(0, {held.get(), wanted}, *fault));
    return Bytes(
        [file, fault, held, head](std::uint64_t offset, std::span<char> buffer) {
            return offset + buffer.size() <= head.size() ? copyFrom(head, offset, buffer)
                                                         : file->read(offset, buffer, *fault);
        },
        size, fault);
    // NOLINTEND(modernize-avoid-c-arrays)
}

Bytes::Bytes(std::string content) : fault_(std::make_shared<std::string>()), size_(content.size()) {
    reader_ = std::make_shared<const Reader>(
        [content = std::move(content)](std::uint64_t offset, std::span<char> buffer) {
            return copyFrom(content, offset, buffer);
        });
}

Bytes::Bytes(Reader reader, std::uint64_t size, std::shared_ptr<std::string> fault)
    : reader_(std::make_shared<const Reader>(std::move(reader))), fault_(std::move(fault)),
      size_(size) {}

std::size_t Bytes::readInto(std::uint64_t offset, std::span<char> buffer) const {
    if (offset >= size_ || buffer.empty()) {
        return 0;
    }
    return (*reader_)(offset_ + offset,
                      buffer.first(std::min<std::uint64_t>(buffer.size(), size_ - offset)));
}

std::string Bytes::read(std::uint64_t offset, std::uint64_t length) const {
    std::string bytes(std::min(length, size_ - std::min(offset, size_)), 0);
    bytes.resize(readInto(offset, bytes));
    return bytes;
}

Bytes Bytes::slice(std::uint64_t offset, std::uint64_t length) const {
    Bytes result = *this;
    offset = std::min(offset, size_);
    result.offset_ += offset;
    result.size_ = std::min(length, size_ - offset);
    return result;
}

Bytes Bytes::withPrefix(std::string prefix) const {
    const std::uint64_t size = prefix.size() + size_;
    return {
        [rest = *this, prefix = std::move(prefix)](std::uint64_t offset, std::span<char> buffer) {
            const std::size_t done = copyFrom(prefix, offset, buffer);
            return done == buffer.size()
                       ? done
                       : done + rest.readInto(offset + done - prefix.size(), buffer.subspan(done));
        },
        size, fault_};
}

Bytes Bytes::watchedBy(std::function<void(std::uint64_t, std::span<const char>)> watcher) const {
    return {[plain = *this, watcher = std::move(watcher)](std::uint64_t offset,
                                                          std::span<char> buffer) {
                const std::size_t count = plain.readInto(offset, buffer);
                watcher(offset, buffer.first(count));
                return count;
            },
            size_, fault_};
}

std::size_t ByteCursor::read(void* destination, std::size_t length) {
    constexpr std::size_t bufferBytes = 32768;
    const std::span<char> wanted(static_cast<char*>(destination), length);
    std::size_t done = 0;
    while (done < length) {
        if (position_ < bufferOffset_ || position_ - bufferOffset_ >= buffer_.size()) {
            buffer_.resize(bufferBytes);
            buffer_.resize(bytes_.readInto(position_, buffer_));
            bufferOffset_ = position_;
        }
        if (buffer_.empty()) {
            break;
        }
        const std::size_t count =
            copyFrom(buffer_, position_ - bufferOffset_, wanted.subspan(done));
        position_ += count;
        done += count;
    }
    return done;
}

std::int64_t ByteCursor::seek(std::int64_t offset, int whence) {
    std::int64_t origin = 0;
    if (whence != SEEK_SET) {
        origin = whence == SEEK_END ? size() : position();
    }
    if (offset < -origin || offset > INT64_MAX - origin) {
        return -1;
    }
    position_ = static_cast<std::uint64_t>(origin + offset);
    return position();
}

} // namespace sonomorph::decoding
