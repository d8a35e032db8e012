#pragma once

#include <exception>
#include <stop_token>

namespace sonomorph {

/// Ends work whose result nobody waits for any more.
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
