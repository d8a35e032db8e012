#pragma once

#include "core/base/Result.h"

#include <span>

namespace sonomorph::live {

/// Mono audio that arrives in its own time.
class LiveInput {
public:
    virtual ~LiveInput() = default;

    /// The samples that have come, valid until the next call. It waits for some, but at most a
    /// tenth of a second, and so may give none. It fails if the input has broken off.
    virtual Result<std::span<const float>> read() = 0;

    /// Whether the input has come to its proper end.
    virtual bool hasEnded() const { return false; }
};

} // namespace sonomorph::live
