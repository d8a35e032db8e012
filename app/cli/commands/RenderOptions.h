#pragma once

#include "app/cli/frame/Command.h"
#include "core/media/rendering/Recipe.h"

namespace sonomorph::cli {

/// The options that choose the processing, and the part to apply it to.
std::vector<Option> renderOptions();

rendering::Recipe recipeOf(const Arguments& arguments);

} // namespace sonomorph::cli
