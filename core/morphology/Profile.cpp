#include "core/morphology/Profile.h"

#include <cassert>

namespace sonomorph::morphology {
namespace {

constexpr std::array<ProfileClass, 6> dynamicClasses{{
    {"ascending", "The level rises over most of the sound"},
    {"descending", "The level falls over most of the sound"},
    {"ascending-descending", "A swell: the level rises, then falls"},
    {"stable", "An even level, or an even train of events"},
    {"impulsive", "One short hit"},
    {"complex", "The level goes up and down irregularly, as in speech"},
}};
constexpr std::array<ProfileClass, 6> melodicClasses{{
    {"up", "The pitch or a resonance rises"},
    {"down", "The pitch or a resonance falls"},
    {"stable", "A steady pitch, or steady noise"},
    {"up-down", "The pitch rises, then falls"},
    {"down-up", "The pitch falls, then rises"},
    {"complex", "The pitch turns more than once, as in speech or a tune"},
}};
constexpr std::array<ProfileClass, 3> iterationClasses{{
    {"none", "One event or one texture"},
    {"grain", "A regular pulse, 8 to 40 a second"},
    {"repetition", "An element four times or more, slower than 8 a second"},
}};
constexpr std::array<ProfileClass, 3> attackClasses{{
    {"sharp", "At full level within 20 ms"},
    {"medium", "At full level in 20 to 150 ms"},
    {"long", "Takes over 150 ms to reach full level"},
}};
constexpr std::array<ProfileClass, 3> spectrumClasses{{
    {"dark", "Mostly lows"},
    {"medium", "Mostly mids"},
    {"strident", "Mostly highs"},
}};
constexpr std::array<ProfileClass, 3> tonalityClasses{{
    {"tonal", "Clear tones"},
    {"mixed", "Tones and noise"},
    {"noisy", "Noise without clear tones"},
}};
constexpr std::array<ProfileClass, 3> durationClasses{{
    {"short", "Sounds for less than half a second"},
    {"medium", "Sounds for half a second to 3 seconds"},
    {"long", "Sounds for more than 3 seconds"},
}};
constexpr std::array<ProfileClass, 3> pitchClasses{{
    {"low", "The note or the strongest region lies below 200 Hz"},
    {"medium", "The note or the strongest region lies from 200 Hz to 1 kHz"},
    {"high", "The note or the strongest region lies above 1 kHz"},
}};
constexpr std::array<ProfileClass, 3> textureClasses{{
    {"plain", "Neither pitch nor level wavers regularly"},
    {"vibrato", "The pitch wavers regularly"},
    {"tremolo", "The level wavers regularly"},
}};
constexpr std::array<ProfileClass, 3> positionClasses{{
    {"left", "Louder on the left"},
    {"centre", "In the middle, or mono"},
    {"right", "Louder on the right"},
}};
constexpr std::array<ProfileClass, 3> movementClasses{{
    {"still", "Stays in place"},
    {"leftward", "Travels to the left"},
    {"rightward", "Travels to the right"},
}};
constexpr std::array<ProfileClass, 3> kindClasses{{
    {"effect", "Neither words nor music; also single notes, screams and creatures"},
    {"voice", "Spoken words"},
    {"music", "A piece or a phrase of music"},
}};
constexpr std::array<ProfileClass, 2> surfaceClasses{{
    {"smooth", "An even surface: a tone, a hiss, a clean hit"},
    {"rough", "Gritty, crackling or rattling, regularly or not"},
}};

constexpr std::array<ProfileInfo, profileCount> profiles{{
    {Profile::Dynamic, "dynamic", "How the level moves", dynamicClasses},
    {Profile::Melodic, "melodic", "How the pitch moves", melodicClasses},
    {Profile::Iteration, "iteration", "Whether the sound repeats", iterationClasses},
    {Profile::Attack, "attack", "How fast the sound begins", attackClasses},
    {Profile::Spectrum, "spectrum", "How bright the sound is", spectrumClasses},
    {Profile::Tonality, "tonality", "Tones or noise", tonalityClasses},
    {Profile::Duration, "duration", "How long the sound is heard", durationClasses},
    {Profile::Pitch, "pitch", "How high the sound is", pitchClasses},
    {Profile::Texture, "texture", "Whether the sound wavers", textureClasses},
    {Profile::Position, "position", "Where the sound is in stereo", positionClasses},
    {Profile::Movement, "movement", "How the sound travels in stereo", movementClasses},
    {Profile::ElementDynamic, "element-dynamic", "How the level moves in a repeated element",
     dynamicClasses},
    {Profile::ElementMelodic, "element-melodic", "How the pitch moves in a repeated element",
     melodicClasses},
    {Profile::Kind, "kind", "An effect, words or music", kindClasses},
    {Profile::Surface, "surface", "Smooth or rough", surfaceClasses},
}};

} // namespace

std::span<const ProfileInfo, profileCount> allProfiles() {
    return profiles;
}

const ProfileInfo& infoOf(Profile profile) {
    return profiles[static_cast<std::size_t>(profile)];
}

std::optional<Profile> findProfile(std::string_view name) {
    for (const ProfileInfo& info : profiles) {
        if (info.name == name) {
            return info.profile;
        }
    }
    return std::nullopt;
}

std::optional<ClassIndex> findClass(Profile profile, std::string_view name) {
    const std::span<const ProfileClass> classes = infoOf(profile).classes;
    for (std::size_t index = 0; index < classes.size(); ++index) {
        if (classes[index].name == name) {
            return static_cast<ClassIndex>(index);
        }
    }
    return std::nullopt;
}

ClassIndex classNamed(Profile profile, std::string_view name) {
    const std::optional<ClassIndex> index = findClass(profile, name);
    assert(index);
    return *index;
}

} // namespace sonomorph::morphology
