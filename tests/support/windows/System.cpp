#include "tests/support/System.h"

#include "core/base/system/Files.h"
#include "core/base/system/windows/Win32.h"

#include <tlhelp32.h>

namespace sonomorph::testing {

namespace win32 = system::win32;

std::vector<int> childProcesses() {
    std::vector<int> children;
    const system::FileHandle all = win32::owning(::CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0));
    PROCESSENTRY32W process{.dwSize = sizeof process};
    for (BOOL isThere = ::Process32FirstW(all.get(), &process); isThere != 0;
         isThere = ::Process32NextW(all.get(), &process)) {
        if (process.th32ParentProcessID == ::GetCurrentProcessId() &&
            std::wstring_view(process.szExeFile).starts_with(L"sonomorph")) {
            children.push_back(static_cast<int>(process.th32ProcessID));
        }
    }
    return children;
}

void strike(int process, Blow blow) {
    const system::FileHandle handle(::OpenProcess(PROCESS_ALL_ACCESS, FALSE, process));
    if (blow == Blow::Hang) {
        const FARPROC suspend = ::GetProcAddress(::GetModuleHandleW(L"ntdll"), "NtSuspendProcess");
        reinterpret_cast<LONG(WINAPI*)(HANDLE)>(suspend)(handle.get());
    } else if (blow != Blow::None) {
        ::TerminateProcess(handle.get(), blow == Blow::Crash ? EXCEPTION_ACCESS_VIOLATION : 1);
        ::WaitForSingleObject(handle.get(), INFINITE);
    }
}

int strikeReadersOf(const std::filesystem::path& file, Blow blow) {
    const std::vector<int> readers = system::isLocked(file) ? childProcesses() : std::vector<int>();
    for (const int reader : readers) {
        strike(reader, blow);
    }
    return static_cast<int>(readers.size());
}

bool makeNamedPipe(const std::filesystem::path& /*path*/) {
    return false;
}

bool isLibraryLoaded(const std::string& name) {
    const system::FileHandle all = win32::owning(::CreateToolhelp32Snapshot(TH32CS_SNAPMODULE, 0));
    MODULEENTRY32W module{.dwSize = sizeof module};
    for (BOOL isThere = ::Module32FirstW(all.get(), &module); isThere != 0;
         isThere = ::Module32NextW(all.get(), &module)) {
        if (win32::utf8(module.szModule).find(name) != std::string::npos) {
            return true;
        }
    }
    return false;
}

/// Nobody may write to a read-only file here.
void heedPermissions(bool /*heeds*/) {}

bool limitFileSize(std::uint64_t /*bytes*/) {
    return false;
}

} // namespace sonomorph::testing
