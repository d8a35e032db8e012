#include "core/base/system/Console.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <unistd.h>

namespace sonomorph::system {
namespace {

std::atomic<std::atomic<bool>*> interruptFlag = nullptr;
std::atomic<int> caughtSignal = 0;

void onInterrupt(int signal) {
    caughtSignal = signal;
    interruptFlag.load()->store(true);
}

void handleInterrupts(void (*handler)(int)) {
    struct sigaction action{};
    action.sa_handler = handler;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    ::sigaction(SIGINT, &action, nullptr);
    ::sigaction(SIGTERM, &action, nullptr);
}

} // namespace

bool outputGoesToTerminal() {
    return ::isatty(STDOUT_FILENO) != 0;
}

bool errorsGoToTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

InterruptGuard::InterruptGuard(std::atomic<bool>& flag) {
    interruptFlag = &flag;
    handleInterrupts(onInterrupt);
}

InterruptGuard::~InterruptGuard() {
    handleInterrupts(SIG_DFL);
}

void InterruptGuard::passOn() const {
    if (caughtSignal != 0) {
        std::raise(caughtSignal);
    }
}

std::vector<std::string> beginProgram(int count, char** arguments) {
    std::signal(SIGXFSZ, SIG_IGN);
    return {arguments + std::min(count, 1), arguments + count};
}

bool hasDisplay() {
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                               [](const char* name) {
                                   const char* value = std::getenv(name);
                                   return value != nullptr && value[0] != '\0';
                               });
}

} // namespace sonomorph::system
