#pragma once

#include "core/base/Result.h"
#include "core/training/Clip.h"

#include <filesystem>
#include <string>

namespace sonomorph::training {

struct LabelledSound {
    std::filesystem::path path;
    std::size_t table = 0; ///< which of the tables lists it
    Labels labels;
    std::optional<double> periodS;
    /// The cells of the further columns that were asked for, in lower case; empty if not labelled.
    std::vector<std::string> cells;
};

/// The same failure with the file's path in front, for a job that reads many.
inline Failure failureIn(const std::filesystem::path& file, const Failure& failure) {
    return {file.string() + ": " + failure.reason};
}

/// Reads tables with a column "path", relative to each table, and any of "period_s" and the
/// profiles' names. An empty cell or "-" means unlabelled. An unknown class is a failure under
/// "dynamic", "melodic" and "iteration"; any other column with one, such as a "kind" of animal,
/// counts as the user's own. Every table must also have `columns`. A failure names the table and
/// the line.
Result<std::vector<LabelledSound>> readLabelTables(std::span<const std::filesystem::path> tables,
                                                   const std::vector<std::string>& columns = {});

} // namespace sonomorph::training
