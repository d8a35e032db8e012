#pragma once

#include "db/scan/ScanPlan.h"
#include "db/scan/workers/AnalysisPool.h"

namespace sonomorph::db {

/// A file that has not changed for this long counts as finished.
inline constexpr std::chrono::seconds unfinishedFilesWait{60};

/// Whether a file that was just read seems to be still being written: it has changed since it was
/// listed, a program has it open for writing, or it was intact before and is now truncated.
bool isUnfinished(Database& database, const PendingFile& file, const std::filesystem::path& path,
                  const JobResult& result);

} // namespace sonomorph::db
