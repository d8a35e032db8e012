#include "core/models/inference/SentenceEncoder.h"

#include "core/signal/dsp/VectorMath.h"

#include <array>
#include <cmath>

namespace sonomorph::inference {

// No batching: the 8-bit network quantises a batch as a whole, so texts would affect each other.
std::vector<float> SentenceEncoder::encode(std::string_view text) const {
    std::vector<std::int64_t> tokens = tokeniser_.tokensOf(text);
    std::vector<std::int64_t> attended(tokens.size(), 1);
    std::vector<std::int64_t> sentences(tokens.size(), 0);
    std::vector<float> states(tokens.size() * vectorSize);
    const std::int64_t count = std::ssize(tokens);
    session_.run(std::array{Tensor("input_ids", tokens, {1, count}),
                            Tensor("attention_mask", attended, {1, count}),
                            Tensor("token_type_ids", sentences, {1, count})},
                 std::array{Tensor("last_hidden_state", states, {1, count, vectorSize})});
    std::vector<float> sum(vectorSize);
    for (std::size_t token = 0; token < tokens.size(); ++token) {
        dsp::addScaled(std::span(states).subspan(token * vectorSize, vectorSize), 1, sum);
    }
    dsp::scaleAndFloor(sum, 1 / std::sqrt(dsp::dot(sum, sum)), 0, -1, sum);
    return sum;
}

} // namespace sonomorph::inference
