#include "core/base/text/TextFile.h"

#include <utf8proc.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

namespace sonomorph::text {

namespace {

Failure readFailure() {
    return {"the file cannot be read: " + std::generic_category().message(errno)};
}

Failure sizeFailure(std::size_t mostMegabytes) {
    return {"the file is larger than the limit of " + std::to_string(mostMegabytes) + " MB"};
}

} // namespace

Result<std::string> readTextFile(const std::filesystem::path& path, std::size_t mostMegabytes) {
    const std::size_t mostBytes = mostMegabytes * 1'000'000;
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
        std::fopen(path.string().c_str(), "rb"), std::fclose);
    if (!file) {
        return readFailure();
    }
    std::error_code hasNoSize;
    if (std::filesystem::file_size(path, hasNoSize) > mostBytes && !hasNoSize) {
        return sizeFailure(mostMegabytes);
    }
    std::string bytes;
    std::string block(1 << 16, '\0');
    while (std::feof(file.get()) == 0) {
        bytes.append(block, 0, std::fread(block.data(), 1, block.size(), file.get()));
        if (std::ferror(file.get()) != 0) {
            return readFailure();
        }
        if (bytes.size() > mostBytes) {
            return sizeFailure(mostMegabytes);
        }
    }
    return bytes;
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
