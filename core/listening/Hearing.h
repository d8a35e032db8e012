#pragma once

#include "core/analysis/Analysis.h"
#include "core/listening/ListeningModel.h"

#include <functional>

namespace sonomorph::listening {

struct HeardPart {
    TimeSpan span;
    analysis::Role role = analysis::Role::Take;

    bool operator==(const HeardPart&) const = default;
};

/// The meanings of the first `count` parts of a sound, the whole first; none for silence. A long
/// part is heard in samples, so each has a bounded cost. Throws `Cancelled` once `goOn` is false.
std::vector<std::optional<Meaning>> hearParts(ListeningModel& model,
                                              const ModelDescription& description,
                                              audio::AudioSource& source,
                                              std::span<const HeardPart> parts, std::size_t count,
                                              const std::function<bool()>& goOn = {});

} // namespace sonomorph::listening
