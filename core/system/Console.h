#pragma once

#include <atomic>

namespace sonomorph::system {

bool outputGoesToTerminal();
bool errorsGoToTerminal();

/// While it lives, Ctrl+C or a request to terminate sets the flag in place of ending the program.
/// A second one does end it. There can be only one at a time.
class InterruptGuard {
public:
    explicit InterruptGuard(std::atomic<bool>& flag);
    ~InterruptGuard();
    InterruptGuard(const InterruptGuard&) = delete;
    InterruptGuard& operator=(const InterruptGuard&) = delete;

    /// Ends the program by the signal that was caught, if any, so that a calling script stops too.
    void passOn() const;
};

/// Makes a write beyond the limit on file size fail, as on a full disk, rather than end the
/// program.
void surviveFileSizeLimit();

} // namespace sonomorph::system
