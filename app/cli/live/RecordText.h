#pragma once

#include "core/live/LiveRecord.h"

// Live records as lines with their line break. Each replaces the content of `line`, whose memory
// is used again; `Json` would allocate for every value.

namespace sonomorph {

void writeJsonLine(const LiveRecord& record, std::string& line);

/// For people: aligned columns, in which a list shows its first few values.
void writeHeadingLine(const LiveRecord& record, std::string& line);
void writeTableLine(const LiveRecord& record, std::string& line);

} // namespace sonomorph
