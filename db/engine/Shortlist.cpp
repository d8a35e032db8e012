#include "db/engine/Shortlist.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {

Shortlist::Shortlist(const suggestion::TagModel& model, float leastConfidence, std::size_t limit,
                     std::vector<SoundId> settled)
    : model_(&model), leastConfidence_(leastConfidence), bar_(model.barFor(leastConfidence)),
      limit_(limit), settled_(std::move(settled)) {
    std::ranges::sort(settled_);
}

void Shortlist::consider(std::span<const Candidate> candidates) {
    for (const auto& [sound, direction] : candidates) {
        const std::optional<float> confidence = model_->confidenceOver(bar_, direction);
        if (confidence >= leastConfidence_ && !std::ranges::binary_search(settled_, sound)) {
            hits_.emplace_back(sound, wholePart, *confidence);
            if (hits_.size() / 2 >= limit_) {
                trim();
            }
        }
    }
}

std::vector<Hit> Shortlist::take() {
    trim();
    return std::move(hits_);
}

void Shortlist::trim() {
    std::ranges::stable_sort(hits_, std::greater(), &Hit::score);
    if (hits_.size() > limit_) {
        hits_.resize(limit_);
        leastConfidence_ = std::nextafter(hits_.empty() ? 1.0F : hits_.back().score, 2.0F);
        bar_ = model_->barFor(leastConfidence_);
    }
}

} // namespace sonomorph::db
