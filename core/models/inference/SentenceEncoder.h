#pragma once

#include "core/models/inference/Session.h"
#include "core/models/inference/WordPiece.h"

namespace sonomorph::inference {

/// A sentence transformer with 384 dimensions (Reimers and Gurevych 2019), such as
/// all-MiniLM-L6-v2. It may be used from several threads at once.
class SentenceEncoder {
public:
    static constexpr std::size_t vectorSize = 384;

    SentenceEncoder(const std::filesystem::path& runtime, std::string_view network,
                    std::string_view tokeniserJson)
        : tokeniser_(tokeniserJson), session_(runtime, network) {}

    /// The text's embedding: the mean over its tokens, scaled to length 1.
    std::vector<float> encode(std::string_view text) const;

    const WordPiece& tokeniser() const { return tokeniser_; }

private:
    WordPiece tokeniser_;
    Session session_;
};

} // namespace sonomorph::inference
