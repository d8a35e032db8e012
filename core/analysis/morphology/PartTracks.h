#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace sonomorph::morphology {

enum class Track : std::uint8_t { Level, Pitch, Brightness };
inline constexpr std::size_t trackCount = 3;
inline constexpr std::array allTracks{Track::Level, Track::Pitch, Track::Brightness};
inline constexpr std::array<std::string_view, trackCount> trackNames{"level", "pitch",
                                                                     "brightness"};

/// Thin curves of a part, in even slices from its onset to its end.
struct PartTracks {
    static constexpr std::size_t points = 128;
    using Curve = std::array<std::uint8_t, points>;

    /// The level counts up to 255 at the part's top. Pitch and brightness count from 40 Hz. The
    /// pitch is 0 in a tail, and at faint ends.
    static constexpr float stepsPerDb = 3;
    static constexpr float stepsPerSemitone = 2;

    std::array<Curve, trackCount> curves{};

    static float levelDbOf(std::uint8_t value) {
        return static_cast<float>(value - 255) / stepsPerDb;
    }
    static float semitonesOf(std::uint8_t value) {
        return static_cast<float>(value) / stepsPerSemitone;
    }
    static float hzOf(std::uint8_t value) { return 40 * std::exp2(semitonesOf(value) / 12); }

    Curve& operator[](Track track) { return curves[static_cast<std::size_t>(track)]; }
    const Curve& operator[](Track track) const { return curves[static_cast<std::size_t>(track)]; }
    bool operator==(const PartTracks&) const = default;
};

} // namespace sonomorph::morphology
