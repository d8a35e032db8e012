#pragma once

#include "app/cli/frame/Command.h"
#include "core/media/rendering/Recipe.h"

namespace sonomorph::cli {

/// Those that say what is done, and those that say to which part.
std::vector<Option> renderOptions();

rendering::Recipe recipeOf(const Arguments& arguments);

} // namespace sonomorph::cli
