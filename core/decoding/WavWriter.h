#pragma once

#include "core/audio/AudioSource.h"
#include "core/base/Result.h"

#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace sonomorph::decoding {

/// Writes a new Broadcast Wave file, which becomes RF64 past 4 GiB. Unless `finish` succeeds, the
/// file is removed again.
class WavWriter {
public:
    /// Never overwrites: if `name.wav` exists, takes `name 2.wav` and so on. Keeps the rate,
    /// channels and depth of `format`, with 24 bits for a lossy one. The description goes into
    /// bext, cut to 256 bytes, and whole into INFO.
    static Result<WavWriter> create(const std::filesystem::path& path,
                                    const audio::AudioFormat& format, std::string_view description);

    /// Takes whole frames; integer formats clip at full scale. After false, `finish` tells why.
    bool write(std::span<const float> interleaved);

    /// Completes the file and returns where it is. Call it once.
    Result<std::filesystem::path> finish();

private:
    struct Discard {
        std::filesystem::path path;
        void operator()(std::FILE* file) const;
    };

    WavWriter(std::FILE* file, std::filesystem::path path, audio::AudioFormat format,
              std::string_view description);
    std::string header() const;
    bool put(std::string_view bytes);

    std::unique_ptr<std::FILE, Discard> file_;
    audio::AudioFormat format_;
    std::string description_;
    std::uint64_t dataBytes_ = 0;
    int error_ = 0; ///< the first errno
};

} // namespace sonomorph::decoding
