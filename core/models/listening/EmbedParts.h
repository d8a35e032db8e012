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
/// part is embedded from a sample of windows, so its cost is bounded. Throws `Cancelled` once
/// `goOn` returns false.
std::vector<std::optional<Embedding>> embedParts(ListeningModel& model,
                                                 const ModelDescription& description,
                                                 audio::AudioSource& source,
                                                 std::span<const PartSpan> parts, std::size_t count,
                                                 const std::function<bool()>& goOn = {});

} // namespace sonomorph::listening
