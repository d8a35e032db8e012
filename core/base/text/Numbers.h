#pragma once

#include <optional>
#include <string>
#include <string_view>

// Numbers to and from text, with a decimal point whatever the locale.

namespace sonomorph::text {

/// The shortest text that reads back as the same value; empty if it is not finite.
std::string formatNumber(double value);
std::string formatNumber(float value);

/// Rounded for people; empty if it is not finite.
std::string formatFixed(double value, int decimals);

/// Two lower-case digits for each byte.
std::string formatHex(std::string_view bytes);
std::optional<std::string> parseHex(std::string_view digits);

/// A finite number, with nothing but spaces around it.
std::optional<double> parseNumber(std::string_view text);

} // namespace sonomorph::text
