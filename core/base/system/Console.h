#pragma once

#include <atomic>
#include <string>
#include <vector>

namespace sonomorph::system {

/// Returns the arguments after the program's name: raw bytes on Linux, and UTF-8 on Windows. Also
/// puts the standard streams in binary mode, and makes a write beyond the file size limit fail, as
/// on a full disk, rather than end the program.
std::vector<std::string> beginProgram(int count, char** arguments);

/// Whether a window can be opened.
bool hasDisplay();

bool outputGoesToTerminal();
bool errorsGoToTerminal();

/// While this object lives, Ctrl+C or a request to terminate sets `flag` instead of ending the
/// program. A second signal does end the program. Only one guard may exist at a time.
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
