#pragma once

#include "core/base/Result.h"

#include <stdexcept>

namespace sonomorph::ui {

/// The value of a result. Its failure is thrown, for its job thread to report.
template <class Value>
Value valueOf(Result<Value> result) {
    if (!result) {
        throw std::runtime_error(result.failure().reason);
    }
    return std::move(*result);
}

} // namespace sonomorph::ui
