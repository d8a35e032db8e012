#include "core/base/system/Console.h"

#include "core/base/system/windows/Win32.h"

#include <cstdio>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

namespace sonomorph::system {
namespace {

std::atomic<std::atomic<bool>*> interruptFlag = nullptr;
std::atomic<bool> isInterrupted = false;

BOOL WINAPI onInterrupt(DWORD event) {
    if ((event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) || isInterrupted.exchange(true)) {
        return FALSE;
    }
    interruptFlag.load()->store(true);
    return TRUE;
}

bool isConsole(DWORD stream) {
    DWORD mode = 0;
    return ::GetConsoleMode(::GetStdHandle(stream), &mode) != 0;
}

/// Restores the console's code page at exit, because the console outlives the program.
struct Utf8Console {
    UINT earlier = ::GetConsoleOutputCP();

    Utf8Console() { ::SetConsoleOutputCP(CP_UTF8); }
    ~Utf8Console() {
        std::fflush(nullptr);
        ::SetConsoleOutputCP(earlier);
    }
};

} // namespace

std::vector<std::string> beginProgram(int /*count*/, char** /*arguments*/) {
    static const Utf8Console console;
    ::SetErrorMode(SEM_FAILCRITICALERRORS);
    for (std::FILE* stream : {stdin, stdout, stderr}) {
        ::_setmode(::_fileno(stream), _O_BINARY);
    }
    for (const DWORD stream : {STD_OUTPUT_HANDLE, STD_ERROR_HANDLE}) {
        if (DWORD mode = 0; ::GetConsoleMode(::GetStdHandle(stream), &mode) != 0) {
            ::SetConsoleMode(::GetStdHandle(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        }
    }
    int count = 0;
    wchar_t** given = ::CommandLineToArgvW(::GetCommandLineW(), &count);
    std::vector<std::string> words;
    for (int at = 1; at < count; ++at) {
        words.push_back(win32::utf8(given[at]));
    }
    ::LocalFree(given);
    return words;
}

bool outputGoesToTerminal() {
    return isConsole(STD_OUTPUT_HANDLE);
}

bool errorsGoToTerminal() {
    return isConsole(STD_ERROR_HANDLE);
}

bool hasDisplay() {
    return true;
}

InterruptGuard::InterruptGuard(std::atomic<bool>& flag) {
    interruptFlag = &flag;
    ::SetConsoleCtrlHandler(onInterrupt, TRUE);
}

InterruptGuard::~InterruptGuard() {
    ::SetConsoleCtrlHandler(onInterrupt, FALSE);
}

void InterruptGuard::passOn() const {
    if (isInterrupted) {
        ::ExitProcess(CONTROL_C_EXIT);
    }
}

} // namespace sonomorph::system
