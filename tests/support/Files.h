#pragma once

#include "tests/support/Signals.h"

#include <filesystem>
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
