#include "core/text/TextFile.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace sonomorph {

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

} // namespace sonomorph
