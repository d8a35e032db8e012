#pragma once

#include "core/media/decoding/Binary.h"
#include "core/signal/audio/AudioSource.h"
#include "tests/support/Signals.h"

#include <filesystem>
#include <string>
#include <vector>

/// Sound files built byte by byte or by the ffmpeg program, and read back.
namespace sonomorph::testing {

/// A RIFF or AIFF chunk with its pad byte.
std::string chunk(const std::string& id, const std::string& body,
                  std::endian order = std::endian::little);

/// A `fmt ` chunk; codec 1 is integer PCM.
std::string waveFormat(int channels = 1, int sampleRateHz = rateHz, int bits = 16, int codec = 1);

/// A WAV file of these chunks.
std::string wave(const std::string& chunks);

std::string pcm16(const Samples& samples, std::endian order = std::endian::little);

bool hasFfmpeg();

/// Runs ffmpeg in `folder` on `input`. Each output is options and a name, parted by spaces.
bool runFfmpeg(const std::filesystem::path& folder, const std::filesystem::path& input,
               const std::vector<std::string>& outputs);

struct Decoded {
    std::string failure;
    audio::AudioFormat format;
    Samples samples;
    std::string warning;

    double durationS() const {
        return double(samples.size()) / format.channels / format.sampleRateHz;
    }
};

Decoded decode(const std::filesystem::path& path);

/// Reads on from where the source stands.
Samples readFrames(audio::AudioSource& source, size_t mostFrames = SIZE_MAX);

} // namespace sonomorph::testing

/// Skips the test without a program or package, except in CI, where that is a failure.
#define REQUIRE_INSTALLED(isInstalled, name)                                                       \
    do {                                                                                           \
        if (!(isInstalled)) {                                                                      \
            QVERIFY2(!qEnvironmentVariableIsSet("CI"), "CI needs " name);                          \
            QSKIP(name " is not installed");                                                       \
        }                                                                                          \
    } while (false)
