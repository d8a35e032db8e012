#include "core/base/system/Paths.h"

namespace sonomorph::system {

std::string fileUri(const std::filesystem::path& path) {
    constexpr std::string_view hexDigits = "0123456789abcdef";
    const std::string text = textOf(path);
    const bool hasDriveLetter = !text.starts_with('/');
    const bool hasServer = !path.is_absolute() && !hasDriveLetter;
    std::string uri = hasDriveLetter ? "file:///" : "file://";
    for (const char byte : std::string_view(text).substr(hasServer ? 2 : 0)) {
        const auto code = static_cast<unsigned char>(byte);
        const bool isLetter = (code | 0x20U) >= 'a' && (code | 0x20U) <= 'z';
        if (isLetter || (code >= '0' && code <= '9') || (hasDriveLetter && byte == ':') ||
            std::string_view("/-._~").find(byte) != std::string_view::npos) {
            uri += byte;
        } else {
            uri += {'%', hexDigits[code / 16], hexDigits[code % 16]};
        }
    }
    return uri;
}

} // namespace sonomorph::system
