#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace sonomorph::text {

/// A word's place in a vocabulary.
using WordId = std::uint32_t;

/// The words that occur in some texts. It only views them.
class Vocabulary {
public:
    Vocabulary() = default;
    /// Takes distinct words in ascending order.
    explicit Vocabulary(std::vector<std::string_view> words) : words_(std::move(words)) {}

    std::string_view operator[](WordId word) const { return words_[word]; }

    std::optional<WordId> find(std::string_view word) const;
    std::vector<WordId> beginningWith(std::string_view beginning) const;
    /// Those that have the piece after their first letter.
    std::vector<WordId> containing(std::string_view piece) const;

    /// Those that are so many slips from what was typed. A slip is a letter that is added, left out
    /// or wrong, or two that are swapped.
    std::vector<WordId> mistypedAs(std::string_view typed, std::size_t slips) const;

private:
    std::vector<std::string_view> words_;
};

} // namespace sonomorph::text
