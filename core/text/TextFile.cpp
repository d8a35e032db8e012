#include "core/text/TextFile.h"

#include <utf8proc.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

namespace sonomorph::text {

Result<std::string> readTextFile(const std::filesystem::path& path, std::size_t mostMegabytes) {
    const std::size_t mostBytes = mostMegabytes * 1'000'000;
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
        std::fopen(path.string().c_str(), "rb"), std::fclose);
    const int openError = errno;
    std::error_code hasNoSize;
    const std::uintmax_t size = std::filesystem::file_size(path, hasNoSize);
    bool isTooLarge = !hasNoSize && size > mostBytes;
    std::string bytes;
    for (std::string block(1 << 16, '\0');
         file && !isTooLarge && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0;) {
        bytes.append(block, 0, std::fread(block.data(), 1, block.size(), file.get()));
        isTooLarge = bytes.size() > mostBytes;
    }
    if (!file || std::ferror(file.get()) != 0) {
        return Failure{"the file cannot be read: " +
                       std::generic_category().message(file ? errno : openError)};
    }
    if (isTooLarge) {
        return Failure{"the file is larger than the limit of " + std::to_string(mostMegabytes) +
                       " MB"};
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
