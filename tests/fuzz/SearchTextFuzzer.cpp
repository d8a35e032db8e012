#include "tests/fuzz/Fuzzing.h"
#include "tests/support/TextIndex.h"

using namespace sonomorph;
using namespace sonomorph::text;
using namespace sonomorph::testing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input = inputOf(data, size);
    requireUtf8(indexText(input));

    // Throws on a syntax error.
    static const TextIndex fixed({"DOORWood_CreakSlow01", "古いドア"});
    fixed.find(toFts(parseSearchText(input)));

    if (size < 60 && !tokenise(input).empty()) {
        const TextIndex own({input});
        for (const bool isPhrase : {false, true}) {
            const SearchText search{{{SearchTerm{input, isPhrase}}}, {}};
            require(own.find(toFts(search)).size() == 1, "a text finds itself");
        }
    }
    return 0;
}
