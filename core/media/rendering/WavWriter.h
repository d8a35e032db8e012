#pragma once

#include "core/base/system/NewFile.h"
#include "core/signal/audio/AudioSource.h"

#include <functional>
#include <random>

namespace sonomorph::rendering {

/// A RIFF chunk with its pad byte.
std::string riffChunk(std::string_view id, std::string_view body);

/// What a `fmt ` chunk says.
struct WavFormat {
    audio::AudioFormat audio;                 ///< of 8, 16, 24 or 32 bits, or floats of 32 or 64
    std::optional<std::uint64_t> channelMask; ///< none for a plain file of one or two channels
    bool isBFormat = false;
};

/// Writes a new WAV file, as RF64 past 4 GiB. The file appears only when `finish` succeeds.
class WavWriter {
public:
    /// Makes the folder if need be. `chunks` stand before the audio.
    static Result<WavWriter> create(const std::filesystem::path& folder, WavFormat format,
                                    std::string chunks = {});

    /// Takes whole frames. Integer formats clip at full scale. Only samples that need rounding get
    /// triangular dither, so unprocessed audio stays bit-exact and silence stays silent.
    void write(std::span<const double> interleaved);

    /// `finish` returns the reason.
    bool hasFailed() const { return failure_.has_value(); }

    /// Adds `chunks` after the audio, and gives the file the first free one of the names.
    Result<std::filesystem::path> finish(const std::function<std::filesystem::path()>& nextName,
                                         const std::string& chunks = {});

private:
    WavWriter(system::NewFile file, WavFormat format, std::string chunks);
    std::uint64_t encoded(double sample);
    std::string header(std::uint64_t trailingBytes) const;
    void flush();

    system::NewFile file_;
    WavFormat format_;
    std::string chunks_;
    std::string pending_;
    std::uint64_t offset_ = 0; ///< where in the file `pending_` goes
    std::uint64_t dataBytes_ = 0;
    std::minstd_rand dither_;
    std::optional<Failure> failure_;
};

} // namespace sonomorph::rendering
