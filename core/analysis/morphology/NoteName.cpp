#include "core/analysis/morphology/NoteName.h"

#include <array>
#include <cassert>
#include <cctype>
#include <charconv>

namespace sonomorph::morphology {

std::string noteName(int midi) {
    assert(midi >= 0);
    constexpr std::array<std::string_view, 12> names{"C",  "C#", "D",  "D#", "E",  "F",
                                                     "F#", "G",  "G#", "A",  "A#", "B"};
    return std::string(names[static_cast<std::size_t>(midi % 12)]) + std::to_string(midi / 12 - 1);
}

std::optional<int> parseNote(std::string_view name) {
    constexpr std::string_view letters = "C D EF G A B";
    if (name.size() < 2 || name[0] == ' ') {
        return std::nullopt;
    }
    const std::size_t step =
        letters.find(static_cast<char>(std::toupper(static_cast<unsigned char>(name[0]))));
    int accidental = 0;
    if (name[1] == '#' || name[1] == 'b') {
        accidental = name[1] == '#' ? 1 : -1;
    }
    name.remove_prefix(accidental == 0 ? 1 : 2);
    signed char octave = 0;
    const auto [end, error] = std::from_chars(name.begin(), name.end(), octave);
    if (step == std::string_view::npos || error != std::errc{} || end != name.end()) {
        return std::nullopt;
    }
    const int midi = (octave + 1) * 12 + static_cast<int>(step) + accidental;
    return midi >= 0 && midi <= 127 ? std::optional<int>(midi) : std::nullopt;
}

} // namespace sonomorph::morphology
