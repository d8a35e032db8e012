#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

// What tests need of the operating system. Each subfolder implements it for one.

namespace sonomorph::testing {

#ifdef __linux__
inline constexpr bool isLinux = true;
#else
inline constexpr bool isLinux = false;
#endif

/// Skips a test of something that other systems do not have, or that Wine cannot show.
#define REQUIRE_LINUX(what)                                                                        \
    do {                                                                                           \
        if (!sonomorph::testing::isLinux) {                                                        \
            QSKIP("It needs " what);                                                               \
        }                                                                                          \
    } while (false)

enum class Blow : std::uint8_t { None, Crash, Hang, Kill };

/// The processes that any thread of this one has started.
std::vector<int> childProcesses();
void strike(int process, Blow blow);

/// Strikes the children that have that file open, as if it had brought them down, and returns how
/// many they were. Windows only tells whether any has, and all are struck then.
int strikeReadersOf(const std::filesystem::path& file, Blow blow);

/// False where pipes have no names among the files.
bool makeNamedPipe(const std::filesystem::path& path);

/// Whether this process has loaded a library with this in its name.
bool isLibraryLoaded(const std::string& name);

/// Makes this thread, and those that it starts, heed the permissions of files even as root.
void heedPermissions(bool heeds);

/// Makes writes beyond that size fail, until it is called with 0. False where that cannot be done.
bool limitFileSize(std::uint64_t bytes);

} // namespace sonomorph::testing
