#pragma once

#include "core/base/text/Vocabulary.h"
#include "core/base/text/Words.h"

#include <span>

namespace sonomorph::text {

/// How closely a text matches what was typed, closest first.
enum class Nearness : std::uint8_t {
    Same,      ///< the same letters, as one word or several; the same number or note
    Form,      ///< a plural or a verb form; the note under its other name
    Beginning, ///< a longer word that begins with the typed word
    Inside,    ///< a longer word that contains the typed word, or begins with another form of it
};

/// One way to write a term in a vocabulary's words. It matches a word from each step, in sequence.
struct Spelling {
    std::vector<std::vector<WordId>> steps;
    Nearness nearness = Nearness::Same;
};

/// Says whether a word is real. A match inside a real word is mostly chance, as "rain" in "train".
using Lexicon = bool (*)(std::string_view word);

/// The exact spellings: the tokens in sequence, and the tokens joined into one word.
std::vector<Spelling> exactSpellingsOf(std::span<const Token> tokens, const Vocabulary& vocabulary);

/// All spellings of `word`, a run of directly joined tokens, that are no farther than `farthest`.
std::vector<Spelling> spellingsOf(std::span<const Token> word, Nearness farthest,
                                  const Vocabulary& vocabulary, Lexicon isWord);

/// The runs of tokens that are joined directly: `DOORWood_slow-creak` has three.
std::vector<std::span<const Token>> wordsIn(std::span<const Token> tokens);

/// The tokens' texts, concatenated.
std::string writtenAsOne(std::span<const Token> tokens);

} // namespace sonomorph::text
