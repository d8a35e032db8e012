#pragma once

#include "core/base/Result.h"

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace sonomorph::spotting {

enum class Editor : std::uint8_t { Ardour, Reaper };

inline constexpr std::array<std::string_view, 2> editorNames{"ardour", "reaper"};

struct Destination {
    Editor editor = Editor::Ardour;
    std::filesystem::path program; ///< REAPER's, or empty for the usual; Ardour needs none
};

/// Places the files one after another at the editor's cursor, and returns once the editor has
/// confirmed it. A failure names the cause and the remedy. Ardour copies the files. REAPER refers
/// to them, so they must stay in place.
std::optional<Failure> spot(const Destination& destination,
                            std::span<const std::filesystem::path> files,
                            const std::stop_token& stop = {});

/// Installs what the editor needs, and returns in a few plain lines what the user must still do
/// once.
Result<std::string> prepare(Editor editor);

} // namespace sonomorph::spotting
