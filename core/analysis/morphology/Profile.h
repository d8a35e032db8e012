#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace sonomorph::morphology {

/// One way of describing a sound, which puts it in one of a few classes.
enum class Profile : std::uint8_t {
    Dynamic,
    Melodic,
    Iteration,
    Attack,
    Spectrum,
    Tonality,
    Duration,
    Pitch,
    Texture,
    Position,
    Movement,
    ElementDynamic,
    ElementMelodic,
    Kind,
    Surface,
    Gesture,
};
inline constexpr std::size_t profileCount = 16;
inline constexpr std::size_t maxClassCount = 6;

/// The place of a class in its profile's list.
using ClassIndex = std::uint8_t;

/// The gesture's model has one more output, and label tables one more label: "none".
inline constexpr ClassIndex noGesture = 5;

struct ProfileClass {
    std::string_view name;
    std::string_view label; ///< as sound designers say it
    std::string_view meaning;
};

struct ProfileInfo {
    Profile profile;
    std::string_view name;  ///< the search option and the JSON key
    std::string_view label; ///< as sound designers say it
    std::string_view meaning;
    std::span<const ProfileClass> classes;
};

/// The table that options, icons, JSON and storage follow from, in the order of `Profile`.
std::span<const ProfileInfo, profileCount> allProfiles();

const ProfileInfo& infoOf(Profile profile);
std::optional<Profile> findProfile(std::string_view name);
std::optional<ClassIndex> findClass(Profile profile, std::string_view name);

/// The index of a class whose name is a constant in the code; asserts that it exists.
ClassIndex classNamed(Profile profile, std::string_view name);

/// One value for each profile.
template <class Value>
struct PerProfile {
    std::array<Value, profileCount> values{};

    Value& operator[](Profile profile) { return values[static_cast<std::size_t>(profile)]; }
    const Value& operator[](Profile profile) const {
        return values[static_cast<std::size_t>(profile)];
    }
    bool operator==(const PerProfile&) const = default;
};

} // namespace sonomorph::morphology
