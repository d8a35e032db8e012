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

/// The embeddings of the first `count` parts of a sound, the whole first; none for silence. A long
/// part is heard in samples, so each has a bounded cost. Throws `Cancelled` once `goOn` is false.
std::vector<std::optional<Embedding>> embedParts(ListeningModel& model,
                                                 const ModelDescription& description,
                                                 audio::AudioSource& source,
                                                 std::span<const PartSpan> parts, std::size_t count,
                                                 const std::function<bool()>& goOn = {});

} // namespace sonomorph::listening
