#pragma once

#include "app/cli/frame/Command.h"
#include "core/training/Evaluation.h"

namespace sonomorph::cli {

/// Prints the confusion matrix and recalls of one target, for each table among the operands.
void printRecalls(const Arguments& arguments, std::span<const training::LabelledSound> sounds,
                  const std::string& target, const training::Outcome& outcome);

/// A share from 0 to 1 in percent, or "-".
std::string percent(std::optional<double> share);

} // namespace sonomorph::cli
