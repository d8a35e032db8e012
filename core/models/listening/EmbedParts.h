#pragma once

#include "core/analysis/Analysis.h"
#include "core/models/listening/ListeningModel.h"

#include <functional>

namespace sonomorph::listening {

struct PartSpan {
    TimeSpan span;
    analysis::Role role = analysis::Role::Take;

    bool operator==(const PartSpan&) const = default;
};

/// The audio that a part's embedding is computed from. In one recording, equal inputs give equal
/// embeddings.
struct EmbeddingInput {
    std::vector<TimeSpan> spans; ///< the part or, to bound the cost, windows spread over a long one
    bool removesBed = false;

    bool operator==(const EmbeddingInput&) const = default;
};

/// `parts` are all those of a sound, the whole first.
EmbeddingInput inputOf(std::span<const PartSpan> parts, std::size_t place, double windowS);

/// The embeddings of the parts at `places`; none for silence. Throws `Cancelled` once `goOn` is
/// false.
std::vector<std::optional<Embedding>>
embedParts(ListeningModel& model, const ModelDescription& description, audio::AudioSource& source,
           std::span<const PartSpan> parts, std::span<const std::size_t> places,
           const std::function<bool()>& goOn = {});

} // namespace sonomorph::listening
