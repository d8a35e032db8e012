#pragma once

#include <string_view>

namespace sonomorph::metadata {

/// Whether the text only names the program that wrote a file, as "Processed by SoX" and
/// "Lavf59.27.100" do.
bool isSignature(std::string_view text);

/// Whether a search for plain words should look in this field. False for programs' signatures and
/// for sample counts, which say nothing about the sound.
bool isSearchable(std::string_view name, std::string_view value);

} // namespace sonomorph::metadata
