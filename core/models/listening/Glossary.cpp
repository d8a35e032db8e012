#include "core/models/listening/Glossary.h"

#include "core/base/Parallel.h"
#include "core/base/text/Words.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <map>

namespace sonomorph::listening {
namespace {

constexpr std::size_t phraseValues = inference::SentenceEncoder::vectorSize;
constexpr std::size_t checksumBytes = 64;

constexpr float temperature = 0.05F;
constexpr std::size_t mostLabels = 8;
/// Nonsense can come this near to a label with a similar spelling, so it has a higher threshold.
constexpr float leastNearnessOfStrangeWords = 0.8F;
constexpr float leastNearness = 0.48F;
constexpr float sureNearness = 0.9F;

std::string stemOf(const std::string& word) {
    constexpr std::size_t stemBytes = 5;
    return word.substr(0, stemBytes);
}

} // namespace

Glossary::Glossary(inference::SentenceEncoder encoder, std::vector<Phrase> phrases,
                   const std::filesystem::path& cache)
    : encoder_(std::move(encoder)), phrases_(std::move(phrases)),
      vectors_(phrases_.size() * phraseValues) {
    for (const Phrase& phrase : phrases_) {
        for (const text::Token& token : text::tokenise(phrase.text)) {
            stems_.insert(stemOf(token.text));
        }
    }
    const std::size_t size = vectors_.size() * sizeof(float);
    if (const std::optional<std::string> bytes =
            inference::readFileOfSize(cache, size + checksumBytes);
        bytes && bytes->ends_with(checksumOf(std::string_view(*bytes).substr(0, size)))) {
        std::memcpy(vectors_.data(), bytes->data(), size);
        return;
    }
    forEachInParallel(phrases_.size(), [this](std::size_t phrase) {
        std::ranges::copy(vectorOf(phrases_[phrase].text), &vectors_[phrase * phraseValues]);
    });
}

std::string Glossary::checksumOf(std::string_view vectorBytes) const {
    std::string covered = inference::sha256Of(vectorBytes);
    for (const Phrase& phrase : phrases_) {
        covered += phrase.text + '\n';
    }
    return inference::sha256Of(covered);
}

void Glossary::save(const std::filesystem::path& cache) const {
    const std::string_view bytes(reinterpret_cast<const char*>(vectors_.data()),
                                 vectors_.size() * sizeof(float));
    if (!(std::ofstream(cache, std::ios::binary) << bytes << checksumOf(bytes) << std::flush)) {
        throw std::runtime_error("cannot write " + cache.string());
    }
}

// Averages with the prompt "the sound of …", which moves "crickets" from sports to insects.
std::vector<float> Glossary::vectorOf(std::string_view words) const {
    std::vector<float> sum = encoder_.encode(words);
    dsp::addScaled(encoder_.encode("the sound of " + std::string(words)), 1, sum);
    dsp::scaleAndFloor(sum, 1 / std::sqrt(dsp::dot(sum, sum)), 0, -1, sum);
    return sum;
}

bool Glossary::isFamiliar(std::string_view words) const {
    constexpr std::size_t shortestWord = 3;
    const auto isCommon = [this](const std::string& word) {
        return word.size() >= shortestWord && encoder_.tokeniser().knows(word);
    };
    return std::ranges::any_of(text::tokenise(words), [&](const text::Token& token) {
        const std::string& word = token.text;
        bool isCompound = false;
        for (std::size_t cut = shortestWord + 1; cut + shortestWord < word.size(); ++cut) {
            isCompound =
                isCompound || (isCommon(word.substr(0, cut)) && isCommon(word.substr(cut)));
        }
        return token.isLetters && word.size() >= shortestWord &&
               (isCommon(word) || isCompound || word.ends_with("ing") ||
                stems_.contains(stemOf(word)));
    });
}

Understanding Glossary::understand(std::string_view words) const {
    const std::vector<float> asked = vectorOf(words);
    std::map<std::size_t, float> nearnesses;
    for (std::size_t phrase = 0; phrase < phrases_.size(); ++phrase) {
        float& nearness = nearnesses[phrases_[phrase].label];
        nearness =
            std::max(nearness, dsp::dot(asked, std::span(vectors_).subspan(phrase * phraseValues)));
    }
    std::vector<LabelWeight> labels;
    labels.reserve(nearnesses.size());
    for (const auto& [label, nearness] : nearnesses) {
        labels.push_back({label, nearness});
    }
    std::ranges::stable_sort(labels, std::greater(), &LabelWeight::weight);
    labels.resize(std::min(labels.size(), mostLabels));
    const float nearest = labels.front().weight;
    if (nearest <= (isFamiliar(words) ? leastNearness : leastNearnessOfStrangeWords)) {
        return {};
    }
    float total = 0;
    for (LabelWeight& label : labels) {
        label.weight = std::exp((label.weight - nearest) / temperature);
        total += label.weight;
    }
    for (LabelWeight& label : labels) {
        label.weight /= total;
    }
    return {labels, std::nullopt,
            std::min(1.0F, (nearest - leastNearness) / (sureNearness - leastNearness))};
}

} // namespace sonomorph::listening
