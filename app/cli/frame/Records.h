#pragma once

#include "app/cli/frame/Command.h"
#include "app/cli/frame/Json.h"
#include "core/analysis/Analysis.h"
#include "db/engine/history/FactText.h"
#include "db/store/facts/Annotations.h"

namespace sonomorph::cli {

/// The `profile` of a record: one entry for each profile, whose class is null if it has none.
Json profileJson(const morphology::Shape& shape);

/// Null for silence, and for a sound that waits for a new analysis.
Json timingJson(const morphology::Shape& shape);

Json eventJson(const analysis::Part& event);

/// The record of a file, as `describe` prints it. Give it an absolute path.
Json analysisJson(const std::filesystem::path& path, const analysis::Analysis& analysis,
                  const std::map<db::PartNumber, db::Annotations>* eventAnnotations = nullptr);

/// Adds `tags`, `collections`, `rating` and `favourite` to a record.
void addEventAnnotations(Json& record, const db::Annotations& annotations);

/// The same, and `refused_tags`.
void addAnnotations(Json& record, const db::Annotations& annotations);

Json pathsJson(std::span<const std::filesystem::path> paths);

/// The record of a file that cannot be read.
Json failureJson(const std::filesystem::path& path, std::string_view reason);

/// The class in one profile, for a table; "-" if there is none.
std::string classText(const morphology::Shape& shape, morphology::Profile profile);

/// Adds `kind`, `value` and `at_s` as the table of annotations has them, with a null value for a
/// removal, and `name`, which says which tag, field or the like it is.
void addFact(Json& record, const db::StatedFact& said);

/// Prints a warning for each overridden value in `conflicts`, the first few of `total`.
void printConflicts(std::span<const db::Conflict> conflicts, std::size_t total);

/// Warns that this many facts were set aside; silent for 0.
void warnOfAside(std::size_t facts);

/// Prints named counts, as one JSON object or as a table.
void printCounts(const Arguments& arguments,
                 const std::vector<std::pair<std::string, std::size_t>>& counts);

} // namespace sonomorph::cli
