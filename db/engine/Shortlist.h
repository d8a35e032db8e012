#pragma once

#include "core/models/suggestion/TagModel.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// The sounds that most deserve one tag, of all that it has been shown.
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

    /// The surest first, and of equal ones those that were shown first.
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
