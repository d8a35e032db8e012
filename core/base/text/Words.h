#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::text {

/// The smallest thing that a search finds: a word, a part of one between changes of letter case,
/// a number, or one character of a script that is written without spaces.
struct Token {
    enum class Joint { Gap, Hyphen, Direct };

    std::string text;         ///< without case, accents or differences of Unicode form
    Joint joint = Joint::Gap; ///< to the token before; an apostrophe counts as a hyphen
    bool isLetters = false;   ///< of a script that is written with spaces

    bool operator==(const Token&) const = default;
};

/// Separate tokens, so that C#3 differs from C3. After a note's letter, "#" is read as a sharp.
inline constexpr std::string_view sharpSign = "♯";
inline constexpr std::string_view flatSign = "♭";

/// Takes any bytes, as `repairUtf8` does.
std::vector<Token> tokenise(std::string_view text);

/// The tokens with spaces between: equal for texts that a search cannot tell apart.
std::string searchKey(std::string_view text);

/// What to store in an FTS5 table with `tokenize = 'ascii'`: the tokens, and after them compounds
/// written as one, so that "footstep" finds `HeavyFootStep` and "hihat" finds `hi-hat`.
std::string indexText(std::string_view text);

} // namespace sonomorph::text
