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

    /// Tokenises any bytes, between [CLS] and [SEP], and truncates to `mostTokens`. The name of a
    /// special token in the text is treated as ordinary text.
    std::vector<std::int64_t> tokensOf(std::string_view text) const;

    /// Whether a word in lower case is common enough to be one token.
    bool knows(const std::string& word) const { return vocabulary_.contains(word); }

private:
    /// Empty if the vocabulary cannot spell the word.
    std::vector<std::int64_t> piecesOf(const std::string& word) const;

    std::unordered_map<std::string, std::int64_t> vocabulary_;
};

} // namespace sonomorph::inference
