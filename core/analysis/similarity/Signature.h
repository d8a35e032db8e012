#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace sonomorph::similarity {

/// A way in which two sounds can be alike.
enum class Aspect : std::uint8_t { Timbre, Dynamics, Melody, Rhythm, Pitch, Length };
inline constexpr std::size_t aspectCount = 6;
inline constexpr std::array<std::string_view, aspectCount> aspectNames{
    "timbre", "dynamics", "melody", "rhythm", "pitch", "length"};

/// One number for each aspect, in the order of `Aspect`.
using AspectValues = std::array<float, aspectCount>;

inline constexpr std::size_t signatureSize = 128;

/// What a sound is compared by: quantised coordinates, one run of them for each aspect. They come
/// from fixed transforms, so they mean the same in every library.
using Signature = std::array<std::int8_t, signatureSize>;

/// A signature before it is rounded.
using Coordinates = std::array<float, signatureSize>;

} // namespace sonomorph::similarity
