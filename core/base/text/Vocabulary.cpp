#include "core/base/text/Vocabulary.h"

#include "core/base/text/Encoding.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace sonomorph::text {
namespace {

/// The restricted Damerau-Levenshtein distance.
std::size_t slipsBetween(std::u32string_view first, std::u32string_view second) {
    std::vector<std::size_t> earlier(second.size() + 1);
    std::vector<std::size_t> last = earlier;
    std::vector<std::size_t> row = earlier;
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (std::size_t i = 1; i <= first.size(); ++i) {
        earlier.swap(last);
        last.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= second.size(); ++j) {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1,
                               last[j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
                row[j] = std::min(row[j], earlier[j - 2] + 1);
            }
        }
    }
    return row.back();
}

/// A bit mask of the word's letters, as a quick filter: editing a one-byte letter sets at most one
/// bit and clears at most one.
std::uint64_t lettersOf(std::string_view word) {
    std::uint64_t letters = 0;
    for (const char byte : word) {
        letters |= std::uint64_t{1} << (static_cast<unsigned char>(byte) % 64U);
    }
    return letters;
}

} // namespace

std::optional<WordId> Vocabulary::find(std::string_view word) const {
    const auto found = std::ranges::lower_bound(words_, word);
    return found != words_.end() && *found == word
               ? std::optional(static_cast<WordId>(found - words_.begin()))
               : std::nullopt;
}

std::vector<WordId> Vocabulary::beginningWith(std::string_view beginning) const {
    std::vector<WordId> found;
    for (auto word = std::ranges::lower_bound(words_, beginning);
         word != words_.end() && word->starts_with(beginning); ++word) {
        found.push_back(static_cast<WordId>(word - words_.begin()));
    }
    return found;
}

std::vector<WordId> Vocabulary::containing(std::string_view piece) const {
    std::vector<WordId> found;
    for (WordId word = 0; word < words_.size(); ++word) {
        if (words_[word].find(piece, 1) != std::string_view::npos) {
            found.push_back(word);
        }
    }
    return found;
}

std::vector<WordId> Vocabulary::mistypedAs(std::string_view typed, std::size_t slips) const {
    const std::u32string characters = toCharacters(typed);
    const std::uint64_t letters = lettersOf(typed);
    const std::size_t mostBytes = slips * (characters.size() == typed.size() ? 1 : 3);
    const auto areFew = [mostBytes](std::uint64_t bits) {
        return std::cmp_less_equal(std::popcount(bits), mostBytes);
    };
    std::vector<WordId> found;
    for (WordId id = 0; id < words_.size(); ++id) {
        const std::string_view word = words_[id];
        if (word.size() + mostBytes < typed.size() || word.size() > typed.size() + mostBytes) {
            continue;
        }
        const std::uint64_t own = lettersOf(word);
        if (areFew(own & ~letters) && areFew(letters & ~own) &&
            slipsBetween(characters, toCharacters(word)) == slips) {
            found.push_back(id);
        }
    }
    return found;
}

} // namespace sonomorph::text
