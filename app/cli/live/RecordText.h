#pragma once

#include "core/analysis/live/LiveRecord.h"

// Live records as lines with their line break. Each replaces the content of `line`, whose memory
// is used again; `Json` would allocate for every value.

namespace sonomorph::cli {

void writeJsonLine(const live::LiveRecord& record, std::string& line);

/// For people: aligned columns, in which a list shows its first few values.
void writeHeadingLine(const live::LiveRecord& record, std::string& line);
void writeTableLine(const live::LiveRecord& record, std::string& line);

} // namespace sonomorph::cli
