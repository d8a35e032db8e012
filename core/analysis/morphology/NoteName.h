#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::morphology {

/// "A4" for 69, "C#3" for 49.
std::string noteName(int midi);

/// The MIDI number of a name such as "A4", "c#3" or "Bb2"; none if it is not a note from 0 to 127.
std::optional<int> parseNote(std::string_view name);

} // namespace sonomorph::morphology
