#pragma once

#include <string>
#include <string_view>
#include <vector>

// English plurals and verb forms, of words as `tokenise` gives them.

namespace sonomorph::text {

/// The possible base forms of a word with a regular ending: "slam" for "slamming". A spelling rule
/// may give more than one; a word without such an ending gives none.
std::vector<std::string> basesOf(std::string_view word);

/// The word's other forms, also irregular ones: "broke" and "breaking" for "breaks". Some may be no
/// real words, but none is a derivation: "animals" does not give "animation".
std::vector<std::string> formsOf(std::string_view word);

/// The words that an adjective may derive from: "creak" for "creaky", and "wood" for "wooden".
std::vector<std::string> rootsOf(std::string_view adjective);

} // namespace sonomorph::text
