#pragma once

#include "core/base/text/Vocabulary.h"
#include "core/base/text/Words.h"

#include <span>

namespace sonomorph::text {

/// How near a text comes to what was typed, from the nearest on.
enum class Nearness : std::uint8_t {
    Same,      ///< the same letters, as one word or several; the same number or note
    Form,      ///< a plural or a verb form; the note under its other name
    Beginning, ///< a longer word that begins with it
    Inside,    ///< a longer word that has it elsewhere, or begins with another form
};

/// A way to write something with the words of a vocabulary: one word of each step, in a row.
struct Spelling {
    std::vector<std::vector<WordId>> steps;
    Nearness nearness = Nearness::Same;
};

/// Tells real words, in which a shorter one is mostly chance: "train" has nothing of "rain".
using Lexicon = bool (*)(std::string_view word);

/// The tokens in a row, and written as one.
std::vector<Spelling> exactSpellingsOf(std::span<const Token> tokens, const Vocabulary& vocabulary);

/// All that is as near as `farthest` to one word, whose tokens are joined directly.
std::vector<Spelling> spellingsOf(std::span<const Token> word, Nearness farthest,
                                  const Vocabulary& vocabulary, Lexicon isWord);

/// The runs of tokens that are joined directly: `DOORWood_slow-creak` has three.
std::vector<std::span<const Token>> wordsIn(std::span<const Token> tokens);

/// The tokens' texts without anything between.
std::string writtenAsOne(std::span<const Token> tokens);

} // namespace sonomorph::text
