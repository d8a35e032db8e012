#pragma once

#include <string>
#include <string_view>

namespace sonomorph::decoding {

inline constexpr std::size_t mostXmlBytes = 1'000'000;

/// An iXML chunk as UTF-8 with lower-case tags. Repairs the commonest faults of writers: the case
/// of names, NULs, a bare `<` in text, and a local code page.
std::string mendedIxml(std::string_view chunk);

} // namespace sonomorph::decoding
