#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace sonomorph::duplicates {

/// A power on a logarithmic scale, in steps of 0.4 dB.
using LevelCode = std::uint8_t;

/// What tells one recording from every other, in 660 bytes. No part of it changes with gain or with
/// the silence around the sound, so two are compared without aligning them.
struct Fingerprint {
    static constexpr std::size_t bandCount = 224;
    static constexpr std::size_t sliceCount = 16;
    static constexpr std::size_t registerCount = 12;

    /// The mean spectrum of all frames, from 43 Hz to 10 kHz.
    std::array<LevelCode, bandCount> spectrum{};
    /// The Fourier transform of the whole sound, at one frequency in each band. Where the mean
    /// spectrum of a noise is smooth, this is as random as its waveform, and as particular.
    std::array<LevelCode, bandCount> speckle{};
    /// A small spectrogram, slice by slice. The slices lie around the centre of the energy, and
    /// are as wide as its spread asks.
    std::array<LevelCode, sliceCount * registerCount> outline{};
    /// The same for the level alone, whose slices can be finer than a frame.
    std::array<LevelCode, sliceCount> envelope{};
    /// The standard deviation of the energy's time.
    std::uint32_t spreadMs = 0;

    bool operator==(const Fingerprint&) const = default;
};

/// For a power from 70 dB below 1 to 32 dB above; others take the nearest code.
LevelCode levelCodeOf(double power);
/// The square root of that power.
float amplitudeOf(LevelCode code);

} // namespace sonomorph::duplicates
