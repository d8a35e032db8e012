#include "core/base/text/Numbers.h"

#include "core/base/text/Ascii.h"

#include <array>
#include <charconv>
#include <cmath>

namespace sonomorph::text {
namespace {

std::string format(auto value, auto... style) {
    if (!std::isfinite(value)) {
        return {};
    }
    std::array<char, 400> text;
    return {text.data(), std::to_chars(text.begin(), text.end(), value, style...).ptr};
}

} // namespace

std::string formatNumber(double value) {
    return format(value);
}

std::string formatNumber(float value) {
    return format(value);
}

std::string formatFixed(double value, int decimals) {
    return format(value, std::chars_format::fixed, decimals);
}

std::string formatHex(std::string_view bytes) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string text;
    for (const char byte : bytes) {
        text += digits[static_cast<unsigned char>(byte) / 16U];
        text += digits[static_cast<unsigned char>(byte) % 16U];
    }
    return text;
}

std::optional<std::string> parseHex(std::string_view digits) {
    std::string bytes;
    for (; digits.size() >= 2; digits.remove_prefix(2)) {
        unsigned char byte = 0;
        if (std::from_chars(digits.begin(), digits.begin() + 2, byte, 16).ptr !=
            digits.begin() + 2) {
            break;
        }
        bytes += static_cast<char>(byte);
    }
    return digits.empty() ? std::optional(bytes) : std::nullopt;
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc() || end != text.end() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

} // namespace sonomorph::text
