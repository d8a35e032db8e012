#include "core/base/system/SharedLibrary.h"

#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

#include <psapi.h>

#include <array>

namespace sonomorph::system {
namespace {

/// Never loads from the working folder, which may be an untrusted library of sounds.
HMODULE loadLibrary(std::string_view fileName) {
    constexpr std::string_view versioned = ".so.";
    if (isAbsolute(pathOf(fileName))) {
        return ::LoadLibraryExW(pathOf(fileName).make_preferred().c_str(), nullptr,
                                LOAD_LIBRARY_SEARCH_DEFAULT_DIRS |
                                    LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR);
    }
    ::SetDllDirectoryW(L"");
    const std::size_t end = std::min(fileName.find(".so"), fileName.size());
    const std::string name(fileName.substr(0, end));
    const std::string version(fileName.substr(std::min(end + versioned.size(), fileName.size())));
    const std::string bare = name.starts_with("lib") ? name.substr(3) : name;
    for (const std::string& stem : {bare + '-' + version, name + '-' + version, name}) {
        if (HMODULE module = ::LoadLibraryW(win32::wide(stem + ".dll").c_str())) {
            return module;
        }
    }
    return nullptr;
}

} // namespace

SharedLibrary::SharedLibrary(const char* fileName) : handle_(loadLibrary(fileName)) {}

/// GetProcAddress does not search a library's dependencies, so this tries all loaded modules.
void* SharedLibrary::addressOf(const char* name) const {
    std::array<HMODULE, 1024> modules{static_cast<HMODULE>(handle_)};
    DWORD bytes = 0;
    ::K32EnumProcessModules(::GetCurrentProcess(), &modules[1],
                            (modules.size() - 1) * sizeof(HMODULE), &bytes);
    for (std::size_t at = 0; at < modules.size() && modules[at] != nullptr; ++at) {
        if (const FARPROC function = ::GetProcAddress(modules[at], name)) {
            return reinterpret_cast<void*>(function);
        }
    }
    return nullptr;
}

} // namespace sonomorph::system
