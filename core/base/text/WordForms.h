#pragma once

#include <string>
#include <string_view>
#include <vector>

// English plurals and verb forms, of words as `tokenise` gives them.

namespace sonomorph::text {

/// What a word may be once a regular ending is taken off: "slam" for "slamming". A spelling rule
/// may give more than one; a word without such an ending gives none.
std::vector<std::string> basesOf(std::string_view word);

/// The word's other forms, also irregular ones: "broke" and "breaking" for "breaks". Some may be no
/// real words, but none is a derivation: "animals" does not give "animation".
std::vector<std::string> formsOf(std::string_view word);

/// What an adjective may have been made of: "creak" for "creaky", and "wood" for "wooden".
std::vector<std::string> rootsOf(std::string_view adjective);

} // namespace sonomorph::text
