#include "core/base/text/Spellings.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/WordForms.h"

#include <algorithm>
#include <functional>

namespace sonomorph::text {
namespace {

constexpr std::size_t shortestPiece = 2;
constexpr std::size_t shortestInnerWord = 3;
constexpr std::size_t mostPieces = 3;
constexpr std::size_t longestCompound = 40;
constexpr std::size_t mostPaddedDigits = 8;

using Step = std::vector<WordId>;
using Steps = std::vector<Step>;

/// Collects the spellings that a vocabulary has all the words for.
class Speller {
public:
    explicit Speller(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

    std::vector<Spelling> take() { return std::move(spellings_); }

    void add(Steps steps, Nearness nearness) {
        if (!steps.empty() && std::ranges::none_of(steps, &Step::empty)) {
            spellings_.push_back({std::move(steps), nearness});
        }
    }

    Step just(std::string_view word) const {
        const std::optional<WordId> found = vocabulary_.find(word);
        return found ? Step{*found} : Step();
    }

    /// A number with any count of leading zeros; any other token as it is.
    Step padded(std::string_view token) const {
        if (token.empty() || !std::ranges::all_of(token, isDigit)) {
            return just(token);
        }
        std::string number(token.substr(std::min(token.find_first_not_of('0'), token.size() - 1)));
        Step step;
        for (; number.size() <= std::max(mostPaddedDigits, token.size()); number.insert(0, "0")) {
            std::ranges::copy(just(number), std::back_inserter(step));
        }
        return step;
    }

    /// Adds the word whole, and each way to split it into up to `mostPieces` words.
    void addWhole(std::string_view word, Nearness nearness, const Steps& before = {}) {
        const auto with = [&before](Step step) {
            Steps steps = before;
            steps.push_back(std::move(step));
            return steps;
        };
        add(with(padded(word)), nearness);
        if (before.size() + 1 == mostPieces || word.size() > longestCompound) {
            return;
        }
        for (std::size_t cut = shortestPiece; cut + shortestPiece <= word.size(); ++cut) {
            if (Step first = just(word.substr(0, cut));
                !first.empty() && !(isDigit(word[cut - 1]) && isDigit(word[cut]))) {
                addWhole(word.substr(cut), nearness, with(std::move(first)));
            }
        }
    }

    /// Adds the spellings of a sharp or flat note, followed by `rest`.
    void addNote(char letter, bool isSharp, const Steps& rest, Nearness nearness) {
        const std::string name(1, letter);
        const std::string word = isSharp ? "sharp" : "flat";
        std::vector<Steps> ways{{just(name), just(isSharp ? sharpSign : flatSign)},
                                {just(name), just(word)},
                                {just(name + word)}};
        if (!isSharp || !rest.empty()) {
            ways.push_back({just(name + (isSharp ? 's' : 'b'))});
        }
        for (Steps& steps : ways) {
            steps.insert(steps.end(), rest.begin(), rest.end());
            add(std::move(steps), nearness);
        }
    }

private:
    const Vocabulary& vocabulary_;
    std::vector<Spelling> spellings_;
};

/// Adds the other ways to write `C#3`, `Db3` or `B♭`.
void addNotes(Speller& speller, std::span<const Token> word) {
    const std::string& first = word.front().text;
    const bool hasSign = first.size() == 1 && word.size() > 1 &&
                         (word[1].text == sharpSign || word[1].text == flatSign);
    const bool hasLetter = first.size() == 2 && first[1] == 'b';
    if (!(hasSign || hasLetter) || first[0] < 'a' || first[0] > 'g') {
        return;
    }
    const bool isSharp = hasSign && word[1].text == sharpSign;
    Steps rest;
    for (const Token& token : word.subspan(hasSign ? 2 : 1)) {
        rest.push_back(speller.just(token.text));
    }
    speller.addNote(first[0], isSharp, rest, Nearness::Same);
    // The black keys, by the letters below and above them.
    constexpr std::string_view below = "cdfga";
    constexpr std::string_view above = "degab";
    if (const std::size_t key = (isSharp ? below : above).find(first[0]);
        key != std::string_view::npos && !rest.empty()) {
        speller.addNote((isSharp ? above : below)[key], !isSharp, rest, Nearness::Form);
    }
}

bool endsInAWord(std::string_view letters, Lexicon isWord) {
    for (; letters.size() >= shortestInnerWord; letters.remove_prefix(1)) {
        if (isWord(letters)) {
            return true;
        }
    }
    return false;
}

/// Whether `piece` is a true component of `whole`. Short pieces often match by chance, so they need
/// more evidence.
bool isPartOf(std::string_view piece, std::string_view whole, Lexicon isWord) {
    const std::size_t start = whole.rfind(piece);
    const std::string_view before = whole.substr(0, start);
    const std::string_view after = whole.substr(start + piece.size());
    const auto isLongWord = [isWord](std::string_view letters) {
        return letters.size() >= shortestInnerWord && isWord(letters);
    };
    if (isLongWord(before)) {
        return true;
    }
    const bool isLikely = piece.size() > shortestInnerWord + 1 || isLongWord(after) ||
                          (piece.size() > shortestInnerWord ? before.size() >= shortestInnerWord
                                                            : endsInAWord(before, isWord));
    return isLikely && !isWord(whole) && std::ranges::none_of(basesOf(whole), isWord);
}

Step wordsAround(const std::string& word, const Vocabulary& vocabulary, Lexicon isWord) {
    std::vector<std::string> pieces = basesOf(word);
    // If some bases are real words, search only for those: "hiss", but not "hisse".
    if (std::ranges::any_of(pieces, isWord)) {
        std::erase_if(pieces, std::not_fn(isWord));
    }
    Step step;
    for (const std::string& base : pieces) {
        std::ranges::copy(vocabulary.beginningWith(base), std::back_inserter(step));
    }
    pieces.push_back(word);
    for (const std::string& piece : pieces) {
        std::ranges::copy_if(
            vocabulary.containing(piece), std::back_inserter(step),
            [&](WordId whole) { return isPartOf(piece, vocabulary[whole], isWord); });
    }
    return step;
}

} // namespace

std::vector<Spelling> exactSpellingsOf(std::span<const Token> tokens,
                                       const Vocabulary& vocabulary) {
    Speller speller(vocabulary);
    Steps steps;
    for (const Token& token : tokens) {
        steps.push_back(speller.just(token.text));
    }
    speller.add(std::move(steps), Nearness::Same);
    if (tokens.size() > 1 && std::ranges::any_of(tokens, &Token::isLetters)) {
        speller.add({speller.just(writtenAsOne(tokens))}, Nearness::Same);
    }
    return speller.take();
}

std::vector<Spelling> spellingsOf(std::span<const Token> word, Nearness farthest,
                                  const Vocabulary& vocabulary, Lexicon isWord) {
    Speller speller(vocabulary);
    const std::string whole = writtenAsOne(word);
    const bool hasLetters = std::ranges::any_of(word, &Token::isLetters);
    if (word.size() > 1) {
        Steps steps;
        for (const Token& token : word) {
            steps.push_back(speller.padded(token.text));
        }
        speller.add(steps, Nearness::Same);
        if (farthest >= Nearness::Beginning) {
            steps.back() = vocabulary.beginningWith(word.back().text);
            speller.add(std::move(steps), Nearness::Beginning);
        }
    }
    if (word.size() > 1 && !hasLetters) {
        return speller.take();
    }
    speller.addWhole(whole, Nearness::Same);
    addNotes(speller, word);
    if (farthest >= Nearness::Form) {
        for (const std::string& form : formsOf(whole)) {
            speller.addWhole(form, Nearness::Form);
        }
    }
    if (farthest >= Nearness::Beginning) {
        speller.add({vocabulary.beginningWith(whole)}, Nearness::Beginning);
    }
    if (farthest >= Nearness::Inside && whole.size() >= shortestInnerWord &&
        std::ranges::all_of(word, &Token::isLetters)) {
        speller.add({wordsAround(whole, vocabulary, isWord)}, Nearness::Inside);
    }
    return speller.take();
}

std::vector<std::span<const Token>> wordsIn(std::span<const Token> tokens) {
    std::vector<std::span<const Token>> words;
    for (auto first = tokens.begin(); first != tokens.end();) {
        const auto end = std::find_if(first + 1, tokens.end(), [](const Token& token) {
            return token.joint != Token::Joint::Direct;
        });
        words.emplace_back(first, end);
        first = end;
    }
    return words;
}

std::string writtenAsOne(std::span<const Token> tokens) {
    std::string text;
    for (const Token& token : tokens) {
        text += token.text;
    }
    return text;
}

} // namespace sonomorph::text
