#pragma once

#include <atomic>
#include <string>
#include <vector>

namespace sonomorph::system {

/// Returns the arguments after the program's name: their very bytes on Linux, and UTF-8 on Windows.
/// From then on the standard streams carry bytes unchanged, and a write beyond the limit on file
/// size fails, as on a full disk, rather than end the program.
std::vector<std::string> beginProgram(int count, char** arguments);

/// Whether a window can be opened.
bool hasDisplay();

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

} // namespace sonomorph::system
