#pragma once

#include "core/models/listening/ListeningModel.h"
#include "db/search/index/SoundIndex.h"
#include "db/search/query/Results.h"

namespace sonomorph::db {

struct Aboutness {
    WordSenses senses;
    std::vector<float> scores; ///< from 0 to 1, by part; 0 for one without an embedding
};

/// Semantic search: scores parts by how well their embeddings match some words, as understood by
/// the model or from the library's own names and tags. The last answer is cached.
class AboutMatcher {
public:
    /// Throws ModelUnusable.
    const Aboutness& match(Database& database, SoundIndex& index, const std::string& words);

private:
    Aboutness lookUp(Database& database, SoundIndex& index, const std::string& words);
    std::vector<Slot> namedExamplesOf(Database& database, SoundIndex& index,
                                      const std::string& words, bool isUnderstood);

    std::unique_ptr<listening::ListeningModel> model_;
    std::optional<std::pair<std::string, std::int64_t>> asked_;
    Aboutness answer_;
};

} // namespace sonomorph::db
