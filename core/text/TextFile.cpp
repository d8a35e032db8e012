#include "core/text/TextFile.h"

#include <utf8proc.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

namespace sonomorph::text {
namespace {

constexpr std::size_t blockBytes = 1 << 18;
constexpr std::uintmax_t megabyte = 1'000'000;

Failure readFailure() {
    return {"the file cannot be read: " + std::generic_category().message(errno)};
}

Failure sizeFailure(std::size_t mostMegabytes) {
    return {"the file is larger than the limit of " + std::to_string(mostMegabytes) + " MB"};
}

} // namespace

Result<ByteStream> ByteStream::open(const std::filesystem::path& path, std::size_t mostMegabytes) {
    ByteStream stream({});
    stream.file_.reset(std::fopen(path.string().c_str(), "rb"));
    if (!stream.file_) {
        return readFailure();
    }
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    stream.size_ = error ? 0 : size;
    stream.mostMegabytes_ = mostMegabytes;
    if (stream.size_ > mostMegabytes * megabyte) {
        return sizeFailure(mostMegabytes);
    }
    return stream;
}

Result<std::string> ByteStream::next() {
    std::string block = file_ ? std::string(blockBytes, '\0') : held_.substr(read_, blockBytes);
    if (file_) {
        block.resize(std::fread(block.data(), 1, block.size(), file_.get()));
        if (std::ferror(file_.get()) != 0) {
            return readFailure();
        }
        if (read_ + block.size() > mostMegabytes_ * megabyte) {
            return sizeFailure(mostMegabytes_);
        }
    }
    read_ += block.size();
    return block;
}

std::optional<double> ByteStream::shareRead() const {
    return size_ > 0 ? std::optional(static_cast<double>(read_) / static_cast<double>(size_))
                     : std::nullopt;
}

Result<std::string> readTextFile(const std::filesystem::path& path, std::size_t mostMegabytes) {
    Result<ByteStream> stream = ByteStream::open(path, mostMegabytes);
    for (std::string bytes; stream;) {
        const Result<std::string> block = stream->next();
        if (!block || block->empty()) {
            return block ? Result(std::move(bytes)) : block.failure();
        }
        bytes += *block;
    }
    return stream.failure();
}

std::filesystem::path inExistingForm(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored)) {
        return path;
    }
    for (const auto normalise : {utf8proc_NFC, utf8proc_NFD}) {
        const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> form(
            normalise(reinterpret_cast<const utf8proc_uint8_t*>(path.string().c_str())), std::free);
        const char* other = reinterpret_cast<const char*>(form.get());
        if (other != nullptr && std::filesystem::exists(other, ignored)) {
            return other;
        }
    }
    return path;
}

} // namespace sonomorph::text
