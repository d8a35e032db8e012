#pragma once

#include "core/base/Result.h"
#include "core/media/rendering/Recipe.h"

#include <set>

namespace sonomorph::rendering {

/// Why the text is no name template (plain text with fields in braces); none if it is one.
std::optional<Failure> whyNoTemplate(std::string_view text);

struct ClipName {
    std::string stem; ///< safe as a file's name on any system
    std::string warning;
};

/// `fields` are the clip's, and `place` counts the clips that are rendered together, from 1.
ClipName nameClip(const NamedClip& clip, const Fields& fields, const Recipe& recipe,
                  std::size_t place);

/// Gives out names that are free in a folder: "Door.wav", "Door 2.wav". In a name of the Universal
/// Category System the number joins the effect's name.
class FreeNames {
public:
    explicit FreeNames(std::filesystem::path folder) : folder_(std::move(folder)) {}

    std::filesystem::path take(const std::string& stem);

private:
    std::filesystem::path folder_;
    std::map<std::string, int> tried_;
    std::set<std::string> given_; ///< in lower case, since some file systems ignore case
};

} // namespace sonomorph::rendering
