#include "core/analysis/morphology/Profile.h"

#include <cassert>

namespace sonomorph::morphology {
namespace {

constexpr std::array<ProfileClass, 6> dynamicClasses{{
    {"ascending", "Louder", "The level rises over most of the sound"},
    {"descending", "Fading", "The level falls over most of the sound"},
    {"ascending-descending", "Swell", "The level rises, then falls"},
    {"stable", "Even", "An even level, or an even train of events"},
    {"impulsive", "Spike", "The level jumps up and is gone at once"},
    {"complex", "Varied", "The level goes up and down irregularly, as in speech"},
}};
constexpr std::array<ProfileClass, 6> melodicClasses{{
    {"up", "Rising", "The pitch or a resonance rises"},
    {"down", "Falling", "The pitch or a resonance falls"},
    {"stable", "Steady", "A steady pitch, or steady noise"},
    {"up-down", "Arch", "The pitch rises, then falls"},
    {"down-up", "Dip", "The pitch falls, then rises"},
    {"complex", "Winding", "The pitch turns more than once, as in speech or a tune"},
}};
constexpr std::array<ProfileClass, 3> iterationClasses{{
    {"none", "Single", "One event or one texture"},
    {"grain", "Flutter", "A regular pulse, 8 to 40 a second"},
    {"repetition", "Pulse", "An element four times or more, slower than 8 a second"},
}};
constexpr std::array<ProfileClass, 3> attackClasses{{
    {"sharp", "Snappy", "At full level within 20 ms"},
    {"medium", "Soft", "At full level in 20 to 150 ms"},
    {"long", "Slow", "Takes over 150 ms to reach full level"},
}};
constexpr std::array<ProfileClass, 3> spectrumClasses{{
    {"dark", "Dark", "Mostly lows"},
    {"medium", "Mid", "Mostly mids"},
    {"strident", "Bright", "Mostly highs"},
}};
constexpr std::array<ProfileClass, 3> tonalityClasses{{
    {"tonal", "Tonal", "Clear tones"},
    {"mixed", "Mixed", "Tones and noise"},
    {"noisy", "Noisy", "Noise without clear tones"},
}};
constexpr std::array<ProfileClass, 3> durationClasses{{
    {"short", "Short", "Sounds for less than half a second"},
    {"medium", "Medium", "Sounds for half a second to 3 seconds"},
    {"long", "Long", "Sounds for more than 3 seconds"},
}};
constexpr std::array<ProfileClass, 3> pitchClasses{{
    {"low", "Low", "The note or the strongest region lies below 200 Hz"},
    {"medium", "Mid", "The note or the strongest region lies from 200 Hz to 1 kHz"},
    {"high", "High", "The note or the strongest region lies above 1 kHz"},
}};
constexpr std::array<ProfileClass, 3> textureClasses{{
    {"plain", "Plain", "Neither pitch nor level wavers regularly"},
    {"vibrato", "Vibrato", "The pitch wavers regularly"},
    {"tremolo", "Tremolo", "The level wavers regularly"},
}};
constexpr std::array<ProfileClass, 3> positionClasses{{
    {"left", "Left", "Louder on the left"},
    {"centre", "Centre", "In the middle, or mono"},
    {"right", "Right", "Louder on the right"},
}};
constexpr std::array<ProfileClass, 3> movementClasses{{
    {"still", "Still", "Stays in place"},
    {"leftward", "To left", "Travels to the left"},
    {"rightward", "To right", "Travels to the right"},
}};
constexpr std::array<ProfileClass, 3> kindClasses{{
    {"effect", "Effect", "Neither words nor music; also single notes, screams and creatures"},
    {"voice", "Speech", "Spoken words"},
    {"music", "Music", "A piece or a phrase of music"},
}};
constexpr std::array<ProfileClass, 2> surfaceClasses{{
    {"smooth", "Smooth", "An even surface: a tone, a hiss, a clean hit"},
    {"rough", "Gritty", "Gritty, crackling or rattling, regularly or not"},
}};
constexpr std::array<ProfileClass, noGesture> gestureClasses{{
    {"riser", "Riser", "Level, pitch, brightness or the rate of a pulse builds to a peak"},
    {"downer", "Downer", "Pitch, brightness or the rate of a pulse sinks from the start"},
    {"whoosh", "Whoosh", "Mostly noise, which swells and fades without an attack"},
    {"hit", "Hit", "An attack, then only decay, however long"},
    {"drone", "Drone", "It goes on, with no direction"},
}};

constexpr std::array<ProfileInfo, profileCount> profiles{{
    {Profile::Dynamic, "dynamic", "Level", "How the level moves", dynamicClasses},
    {Profile::Melodic, "melodic", "Pitch", "How the pitch moves", melodicClasses},
    {Profile::Iteration, "iteration", "Repeats", "Whether the sound repeats", iterationClasses},
    {Profile::Attack, "attack", "Attack", "How fast the sound begins", attackClasses},
    {Profile::Spectrum, "spectrum", "Colour", "How bright the sound is", spectrumClasses},
    {Profile::Tonality, "tonality", "Tone", "Tones or noise", tonalityClasses},
    {Profile::Duration, "duration", "Duration", "How long the sound is heard", durationClasses},
    {Profile::Pitch, "pitch", "Register", "How high the sound is", pitchClasses},
    {Profile::Texture, "texture", "Wobble", "Whether the sound wavers", textureClasses},
    {Profile::Position, "position", "Position", "Where the sound is in stereo", positionClasses},
    {Profile::Movement, "movement", "Movement", "How the sound travels in stereo", movementClasses},
    {Profile::ElementDynamic, "element-dynamic", "Level of a repeat",
     "How the level moves in a repeated element", dynamicClasses},
    {Profile::ElementMelodic, "element-melodic", "Pitch of a repeat",
     "How the pitch moves in a repeated element", melodicClasses},
    {Profile::Kind, "kind", "Kind", "An effect, words or music", kindClasses},
    {Profile::Surface, "surface", "Surface", "Smooth or rough", surfaceClasses},
    {Profile::Gesture, "gesture", "Gesture", "What the sound does in time", gestureClasses},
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
