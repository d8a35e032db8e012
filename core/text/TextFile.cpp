#include "core/text/TextFile.h"

#include <utf8proc.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

namespace sonomorph::text {

Result<std::string> readTextFile(const std::filesystem::path& path) {
    constexpr std::size_t mostBytes = 256'000'000;
    const auto systemFailure = [] {
        return Failure{"the file cannot be read: " + std::generic_category().message(errno)};
    };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
    if (!file) {
        return systemFailure();
    }
    std::string bytes;
    std::array<char, 65536> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        bytes.append(block.data(), count);
        if (bytes.size() > mostBytes) {
            return Failure{"the file is larger than the limit of 256 MB"};
        }
    }
    if (std::ferror(file.get()) != 0) {
        return systemFailure();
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
            normalise(reinterpret_cast<const utf8proc_uint8_t*>(path.c_str())), std::free);
        const char* other = reinterpret_cast<const char*>(form.get());
        if (other != nullptr && std::filesystem::exists(other, ignored)) {
            return other;
        }
    }
    return path;
}

} // namespace sonomorph::text
