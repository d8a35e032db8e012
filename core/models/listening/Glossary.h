#pragma once

#include "core/models/inference/SentenceEncoder.h"
#include "core/models/listening/ListeningModel.h"

#include <set>

namespace sonomorph::listening {

/// Maps any words to the labels with the nearest phrases, by sentence embeddings.
class Glossary {
public:
    struct Phrase {
        std::size_t label = 0;
        std::string text;
    };

    /// Encoding the phrases takes seconds, unless `cache` holds them.
    Glossary(inference::SentenceEncoder encoder, std::vector<Phrase> phrases,
             const std::filesystem::path& cache);

    void save(const std::filesystem::path& cache) const;

    Understanding understand(std::string_view words) const;

private:
    std::vector<float> vectorOf(std::string_view words) const;
    bool isFamiliar(std::string_view words) const;
    /// A checksum over the vectors and the phrases, which detects a damaged or outdated cache.
    std::string checksumOf(std::string_view vectorBytes) const;

    inference::SentenceEncoder encoder_;
    std::vector<Phrase> phrases_;
    std::set<std::string> stems_;
    std::vector<float> vectors_;
};

} // namespace sonomorph::listening
