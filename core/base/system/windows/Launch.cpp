#include "core/base/system/Launch.h"

#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

#include <tlhelp32.h>

#include <array>

namespace sonomorph::system {

std::optional<Failure> launch(const std::filesystem::path& program,
                              std::span<const std::string> arguments) {
    const std::string refusal = "cannot start '" + textOf(program) + "': ";
    std::array<wchar_t, MAX_PATH> found{};
    const DWORD length = ::SearchPathW(::_wgetenv(L"PATH"), program.c_str(), L".exe", found.size(),
                                       found.data(), nullptr);
    if (length == 0 || length >= found.size()) {
        return Failure{refusal + "there is no such program"};
    }
    // A batch file would run in the command interpreter, which would also interpret the file names.
    if (::_wcsicmp(std::filesystem::path(found.data()).extension().c_str(), L".exe") != 0) {
        return Failure{refusal + "it is no .exe file"};
    }
    std::wstring line = win32::quoted(win32::utf8(found.data()));
    for (const std::string& argument : arguments) {
        line += L' ' + win32::quoted(argument);
    }
    STARTUPINFOW startup{.cb = sizeof startup};
    PROCESS_INFORMATION started{};
    if (::CreateProcessW(found.data(), line.data(), nullptr, nullptr, FALSE,
                         DETACHED_PROCESS | CREATE_NEW_PROCESS_GROUP, nullptr, nullptr, &startup,
                         &started) == 0) {
        return Failure{refusal + win32::message()};
    }
    ::CloseHandle(started.hThread);
    ::CloseHandle(started.hProcess);
    return std::nullopt;
}

bool isRunning(std::string_view name) {
    const std::wstring file = win32::wide(name) + L".exe";
    const FileHandle all = win32::owning(::CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0));
    PROCESSENTRY32W process{.dwSize = sizeof process};
    for (BOOL isThere = ::Process32FirstW(all.get(), &process); isThere != 0;
         isThere = ::Process32NextW(all.get(), &process)) {
        if (::_wcsicmp(process.szExeFile, file.c_str()) == 0) {
            return true;
        }
    }
    return false;
}

} // namespace sonomorph::system
