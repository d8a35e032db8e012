#pragma once

#include <exception>
#include <stop_token>

namespace sonomorph {

/// Thrown to abandon work whose result is no longer wanted.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "the work was cancelled"; }
};

inline void throwIfCancelled(const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled();
    }
}

} // namespace sonomorph
