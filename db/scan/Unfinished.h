#pragma once

#include "db/scan/ScanPlan.h"
#include "db/scan/workers/AnalysisPool.h"

namespace sonomorph::db {

/// A file that has not changed for this long is taken as it is.
inline constexpr std::chrono::seconds unfinishedFilesWait{60};

/// Whether a file that has just been read seems to be still being written: it has changed since it
/// was listed, a program is writing to it, or it was whole before and now breaks off.
bool isUnfinished(Database& database, const PendingFile& file, const std::filesystem::path& path,
                  const JobResult& result);

} // namespace sonomorph::db
