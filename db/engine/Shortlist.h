#pragma once

#include "core/models/suggestion/TagModel.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// Keeps the top `limit` candidates for one tag, by confidence.
class Shortlist {
public:
    struct Candidate {
        SoundId sound{};
        suggestion::TagModel::Direction direction;
    };

    /// The model must outlive it. The `settled` sounds are never listed.
    Shortlist(const suggestion::TagModel& model, float leastConfidence, std::size_t limit,
              std::vector<SoundId> settled);

    void consider(std::span<const Candidate> candidates);

    /// By falling confidence; ties keep the order in which they were considered.
    std::vector<Hit> take();

private:
    void trim();

    const suggestion::TagModel* model_;
    float leastConfidence_; ///< rises once the list is full
    suggestion::TagModel::Bar bar_;
    std::size_t limit_;
    std::vector<SoundId> settled_;
    std::vector<Hit> hits_;
};

} // namespace sonomorph::db
