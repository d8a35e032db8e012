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
    /// The Fourier transform of the whole sound, sampled at one frequency in each band. Unlike the
    /// smooth mean spectrum of a noise, this is as random and as distinctive as its waveform.
    std::array<LevelCode, bandCount> speckle{};
    /// A small spectrogram, slice by slice. The slices are placed around the temporal centroid of
    /// the energy, and their width follows its spread.
    std::array<LevelCode, sliceCount * registerCount> outline{};
    /// Like `outline`, for the level alone, whose slices can be finer than a frame.
    std::array<LevelCode, sliceCount> envelope{};
    /// The standard deviation of the energy over time.
    std::uint32_t spreadMs = 0;

    bool operator==(const Fingerprint&) const = default;
};

/// Encodes a power from -70 dB to +32 dB; powers outside that range are clamped.
LevelCode levelCodeOf(double power);
/// The square root of the power that a code stands for.
float amplitudeOf(LevelCode code);

} // namespace sonomorph::duplicates
