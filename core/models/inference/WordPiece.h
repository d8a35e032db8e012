#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace sonomorph::inference {

/// The tokeniser of BERT's uncased models (Devlin et al. 2019).
class WordPiece {
public:
    static constexpr std::size_t mostTokens = 128;

    /// From the text of a tokenizer.json.
    explicit WordPiece(std::string_view json);

    /// Any bytes as tokens, between those that open and close a text. What is past the limit is
    /// left out, and the name of a special token is text like any other.
    std::vector<std::int64_t> tokensOf(std::string_view text) const;

    /// Whether a word in lower case is common enough to be one token.
    bool knows(const std::string& word) const { return vocabulary_.contains(word); }

private:
    /// None if the vocabulary cannot spell it.
    std::vector<std::int64_t> piecesOf(const std::string& word) const;

    std::unordered_map<std::string, std::int64_t> vocabulary_;
};

} // namespace sonomorph::inference
