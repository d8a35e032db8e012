#pragma once

#include "core/analysis/live/LiveRecord.h"

// Format live records as lines, including the line break. Each function overwrites `line` and
// reuses its memory; `Json` would allocate for every value.

namespace sonomorph::cli {

void writeJsonLine(const live::LiveRecord& record, std::string& line);

/// For people: aligned columns, in which a list shows its first few values.
void writeHeadingLine(const live::LiveRecord& record, std::string& line);
void writeTableLine(const live::LiveRecord& record, std::string& line);

} // namespace sonomorph::cli
