#include "core/base/text/Ascii.h"
#include "core/base/text/SearchText.h"
#include "core/base/text/Spellings.h"
#include "tests/fuzz/Fuzzing.h"

#include <algorithm>

using namespace sonomorph;
using namespace sonomorph::text;
using namespace sonomorph::testing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input = inputOf(data, size);
    const std::string indexed = indexText(input);
    requireUtf8(indexed);
    requireUtf8(toText(parseSearchText(input)));
    require(openTermOf(input).start <= input.size(), "the open term is in the text");

    const std::vector<Token> tokens = tokenise(input);
    if (size < 60 && !tokens.empty()) {
        std::vector<std::string_view> words = split(indexed, ' ');
        std::ranges::sort(words);
        words.erase(std::ranges::unique(words).begin(), words.end());
        const Vocabulary own(words);
        const Lexicon isWord = [](std::string_view word) { return word.size() % 2 == 0; };
        require(!exactSpellingsOf(tokens, own).empty(), "a phrase finds itself");
        for (const std::span<const Token> word : wordsIn(tokens)) {
            require(!spellingsOf(word, Nearness::Inside, own, isWord).empty(),
                    "a word finds itself");
        }
        require(!own.mistypedAs(tokens.front().text + 'x', 1).empty(), "a typo is mended");
    }
    return 0;
}
