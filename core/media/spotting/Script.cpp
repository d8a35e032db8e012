#include "core/media/spotting/Script.h"

#include "core/base/text/Numbers.h"

#include <fstream>
#include <stdexcept>

namespace sonomorph::spotting {

std::string luaString(std::string_view bytes) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 /._-";
    std::string literal = "\"";
    for (const char byte : bytes) {
        if (plain.find(byte) != std::string_view::npos) {
            literal += byte;
        } else {
            literal += "\\x" + text::formatHex({&byte, 1});
        }
    }
    return literal + '"';
}

void writeWhole(const std::filesystem::path& path, std::string_view bytes) {
    const std::filesystem::path part = path.string() + ".part";
    std::ofstream file(part, std::ios::binary);
    file << bytes;
    file.close();
    if (!file) {
        std::error_code ignored;
        std::filesystem::remove(part, ignored);
        throw std::runtime_error("cannot write " + path.string() +
                                 "; check the folder's permissions and free space");
    }
    std::filesystem::rename(part, path);
}

} // namespace sonomorph::spotting
