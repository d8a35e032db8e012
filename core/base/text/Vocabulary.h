#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace sonomorph::text {

/// A word's index in a vocabulary.
using WordId = std::uint32_t;

/// The words that occur in some texts. It holds views, so the words must outlive it.
class Vocabulary {
public:
    Vocabulary() = default;
    /// Takes distinct words in ascending order.
    explicit Vocabulary(std::vector<std::string_view> words) : words_(std::move(words)) {}

    std::string_view operator[](WordId word) const { return words_[word]; }

    std::optional<WordId> find(std::string_view word) const;
    std::vector<WordId> beginningWith(std::string_view beginning) const;
    /// The words that contain `piece` anywhere after their first letter.
    std::vector<WordId> containing(std::string_view piece) const;

    /// The words at an edit distance of exactly `slips` from `typed`. One edit adds, omits or
    /// changes a letter, or swaps two neighbours.
    std::vector<WordId> mistypedAs(std::string_view typed, std::size_t slips) const;

private:
    std::vector<std::string_view> words_;
};

} // namespace sonomorph::text
