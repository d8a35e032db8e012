#pragma once

#include "tests/support/Signals.h"
#include "tests/support/System.h"

#include <filesystem>
#include <map>
#include <string>

namespace sonomorph::testing {

/// A new folder that is removed with all that it holds.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::filesystem::path& name) const {
        return path_ / name;
    }

private:
    std::filesystem::path path_;
};

/// Writes Ogg Vorbis, MP3, 24-bit FLAC or else 16-bit WAV, by extension, making folders as needed.
std::filesystem::path writeSound(const std::filesystem::path& path, const Samples& interleaved,
                                 int sampleRateHz = rateHz, int channels = 1);

std::filesystem::path writeFile(const std::filesystem::path& path, const std::string& bytes);
std::string readFile(const std::filesystem::path& path);

/// The bytes of each file in a folder.
std::map<std::filesystem::path, std::string> contentsOf(const std::filesystem::path& folder);

/// Hours of silence that take no room, and keep a worker busy for longer than any test waits.
std::filesystem::path writeEndless(const std::filesystem::path& file);

/// Overwrites one page of a library with zeros; pages count from 1.
void zeroPage(const std::filesystem::path& library, std::size_t page);

/// While it lives, a folder and its files cannot be written by this thread and those that it
/// starts, even as root.
class ReadOnlyFolder {
public:
    explicit ReadOnlyFolder(std::filesystem::path folder, bool includesFolder = true);
    ~ReadOnlyFolder();
    ReadOnlyFolder(const ReadOnlyFolder&) = delete;
    ReadOnlyFolder& operator=(const ReadOnlyFolder&) = delete;

private:
    std::filesystem::path folder_;
};

/// A path in the source tree.
std::filesystem::path sourcePath(const std::filesystem::path& relative);

/// A built program, such as "sonomorph-cli".
std::filesystem::path programPath(const std::string& name);

/// A path in the reference material, which is not part of the project and may be absent.
std::filesystem::path sharedPath(const std::filesystem::path& relative);

} // namespace sonomorph::testing

/// Skips the test without the reference material, except in CI, where that is a failure.
#define REQUIRE_SHARED()                                                                           \
    do {                                                                                           \
        if (!std::filesystem::exists(sonomorph::testing::sharedPath("sounds"))) {                  \
            QVERIFY2(!qEnvironmentVariableIsSet("CI"), "CI needs the reference sounds");           \
            QSKIP("The reference sounds are not in SONOMORPH_SHARED_DIR");                         \
        }                                                                                          \
    } while (false)
