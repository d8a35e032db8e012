#pragma once

#include "core/base/Result.h"

#include <span>

namespace sonomorph::live {

/// Mono audio that arrives in real time.
class LiveInput {
public:
    virtual ~LiveInput() = default;

    /// The samples that have arrived, valid until the next call. Waits at most 0.1 s, so the result
    /// may be empty. Fails if the input has broken off.
    virtual Result<std::span<const float>> read() = 0;

    /// Whether the input has come to its proper end.
    virtual bool hasEnded() const { return false; }
};

} // namespace sonomorph::live
